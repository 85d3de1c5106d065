// The results that are S with further matrices.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/multipliers.hpp"
#include "folder.hpp"
#include "session.hpp"
#include "smith/verify.hpp"

namespace smith::cli {

/// Those of --want.
Multipliers wanted_multipliers(const Session& session);
/// The formats in which DIR has an S. Throws InputError if there is none.
std::vector<Format> stored_formats(const Session& session);
Status print_verdict(Session& session, const Verdict& verdict);

/// Where S and its companions go: the folder that --output names, or else standard output.
class ResultWriter {
public:
    explicit ResultWriter(Session& session) : session_(session) {
        if (session.is_first() && session.has("--output") && session.value("--output") != "-") {
            folder_.emplace(session.value("--output"), session.output_format(), session.value("FILE"));
        }
    }

    using Named = std::vector<std::pair<std::string, AnyMatrix>>;

    void write(const std::vector<Integer>& S, const Named& matrices) {
        if (!session_.is_first()) return;
        const AnyMatrix column = Matrix(S.size(), 1, S);
        if (folder_) {
            const auto add = [&](const std::string& name, const AnyMatrix& a) {
                folder_->add(name, [&](std::ostream& file) { session_.write(file, a, session_.output_format()); });
            };
            add("S", column);
            for (const auto& [name, a] : matrices) add(name, a);
            folder_->publish();
        }
        if (JsonObject* object = session_.json()) {
            object->integers("S", S);
        } else if (!folder_) {
            session_.print("S", column);
        }
        if (folder_) return;
        for (const auto& [name, a] : matrices) session_.print(name, a);
    }

private:
    Session& session_;
    std::optional<ResultFolder> folder_;
};

}  // namespace smith::cli
