// The commands whose answers are matrices, and the check of those answers.
#include <array>
#include <sstream>

#include "commands.hpp"
#include "folder.hpp"
#include "smith/smith.hpp"

namespace smith::cli {
namespace {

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

/// Says why there is no massager, and what to ask for.
[[noreturn]] void refuse_massager(const std::string& reason) {
    throw InputError(reason +
                     ", and only a square nonsingular matrix has a massager; 'smith form' gives the invariant "
                     "factors of any matrix, 'smith transform' its multipliers and 'smith cokernel' its group");
}

Status answer_none(Session& session) {
    if (session.json() == nullptr) session.out() << "none\n";
    return Status::no;
}

}  // namespace

Status run_massager(Session& session) {
    ResultWriter writer(session);
    AnyMatrix input = session.read(session.value("FILE"));
    std::visit(
        [](const auto& a) {
            if (a.rows() == a.cols()) return;
            refuse_massager("the matrix is " + std::to_string(a.rows()) + " x " + std::to_string(a.cols()));
        },
        input);
    Massager result;
    try {
        result = massager(session.dense(std::move(input)), session.options());
    } catch (const InputError& error) {
        if (std::string_view(error.what()).find("singular") == std::string_view::npos) throw;
        refuse_massager("the matrix is singular");
    }
    if (session.has("--full")) result = result.padded();
    writer.write(result.S, {{"M", &result.M}, {"U", &result.U}, {"T", &result.T}});
    return Status::done;
}

Status run_solve(Session& session) {
    session.open_output();
    const Matrix a = session.read_dense(session.value("A"));
    const Matrix b = session.read_dense(session.value("B"));
    const std::optional<RationalMatrix> x = solve(a, b, session.options());
    JsonObject* object = session.json();
    if (object != nullptr) object->boolean("solvable", x.has_value());
    if (!x) return answer_none(session);
    session.print("numerator", x->numerator);
    session.print("denominator", x->denominator);
    return Status::done;
}

}  // namespace smith::cli
