// The results that are S with further matrices.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "folder.hpp"
#include "session.hpp"
#include "smith/transform.hpp"

namespace smith::cli {

/// Where S and its companions go: the folder that --output names, or else standard output.
class ResultWriter {
public:
    explicit ResultWriter(Session& session) : session_(session) {
        if (session.has("--output") && session.value("--output") != "-") {
            folder_.emplace(session.value("--output"), session.output_format(), session.value("FILE"));
        }
    }

    void write(const std::vector<Integer>& S, const std::vector<std::pair<std::string, const Matrix*>>& matrices) {
        const Matrix column(S.size(), 1, S);
        if (folder_) {
            folder_->add("S", column, session_.options());
            for (const auto& [name, a] : matrices) folder_->add(name, *a, session_.options());
            folder_->publish();
        }
        if (JsonObject* object = session_.json()) {
            object->integers("S", S);
        } else if (!folder_) {
            session_.print("S", column);
        }
        if (folder_) return;
        for (const auto& [name, a] : matrices) session_.print(name, *a);
    }

private:
    Session& session_;
    std::optional<ResultFolder> folder_;
};

struct MultiplierName {
    const char* name;
    bool Multipliers::*wanted;
    std::optional<Matrix> Transform::*matrix;
};
inline constexpr std::array multiplier_names{MultiplierName{"U", &Multipliers::U, &Transform::U},
                                             MultiplierName{"V", &Multipliers::V, &Transform::V},
                                             MultiplierName{"Uinv", &Multipliers::Uinv, &Transform::Uinv},
                                             MultiplierName{"Vinv", &Multipliers::Vinv, &Transform::Vinv}};

}  // namespace smith::cli
