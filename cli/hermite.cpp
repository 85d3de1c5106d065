#include "smith/hermite.hpp"
#include "commands.hpp"
#include "smith/modular.hpp"
#include "smith/sparse.hpp"

namespace smith::cli {
namespace {

Status run_hermite(Session& session) {
    const std::optional<Integer> modulus = session.modulus();
    session.open_output();
    AnyMatrix input = session.read_for_vectors(session.value("FILE"));
    const Side side = session.has("--columns") ? Side::columns : Side::rows;
    const Options& options = session.options();
    if (const auto* sparse = std::get_if<SparseMatrix>(&input); sparse != nullptr && !session.has("--transform")) {
        session.print_alone("H", sparse_hermite_form(*sparse, side, options));
        return Status::done;
    }
    const Matrix a = session.dense(std::move(input));
    if (session.has("--transform")) {
        HermiteTransform result =
            modulus ? howell_transform(a, *modulus, side, options) : hermite_transform(a, side, options);
        session.print("H", std::move(result.H));
        session.print("U", std::move(result.U));
    } else {
        session.print_alone("H", modulus ? howell_form(a, *modulus, side, options) : hermite_form(a, side, options));
    }
    return Status::done;
}

}  // namespace

Command hermite_command() {
    return {"hermite",
            "The Hermite normal form H = U A",
            {parameter::file,
             {Parameter::flag, "--columns", "The column form H = A U"},
             {Parameter::flag, "--transform", "Give U as well"},
             {Parameter::option, "--modulus", "The Howell form over Z/M, with no zero rows", "M"},
             parameter::output,
             parameter::to},
            run_hermite};
}

}  // namespace smith::cli
