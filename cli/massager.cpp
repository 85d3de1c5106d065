#include "smith/massager.hpp"
#include "commands.hpp"
#include "results.hpp"

namespace smith::cli {
namespace {

/// Says why there is no massager, and what to ask for.
[[noreturn]] void refuse_massager(const std::string& reason) {
    throw InputError(reason +
                     ", and only a square nonsingular matrix has a massager; 'smith form' gives the invariant "
                     "factors of any matrix, 'smith transform' its multipliers and 'smith cokernel' its group");
}

Status run_massager(Session& session) {
    ResultWriter writer(session);
    const detail::AnyInput input = session.read_input(session.value("FILE"));
    detail::visit_input(
        [](const auto& a) {
            if (a.rows() == a.cols()) return;
            refuse_massager("the matrix is " + std::to_string(a.rows()) + " x " + std::to_string(a.cols()));
        },
        input);
    Massager result;
    try {
        result = detail::visit_input([&](const auto& a) { return massager(a, session.options()); }, input);
    } catch (const SingularMatrix&) {
        refuse_massager("the matrix is singular");
    }
    if (session.has("--full")) result = result.padded();
    ResultWriter::Named matrices;
    matrices.emplace_back("M", std::move(result.M));
    matrices.emplace_back("U", std::move(result.U));
    matrices.emplace_back("T", std::move(result.T));
    writer.write(result.S, matrices);
    return Status::done;
}

}  // namespace

Command massager_command() {
    return {"massager",
            "A Smith massager S, M, U, T of a nonsingular matrix",
            {parameter::file,
             {Parameter::flag, "--full", "Pad the four matrices to the size of A"},
             parameter::folder,
             parameter::to},
            run_massager};
}

}  // namespace smith::cli
