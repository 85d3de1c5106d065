#include "commands.hpp"
#include "smith/modular.hpp"
#include "smith/sparse.hpp"

namespace smith::cli {
namespace {

Status run_kernel(Session& session) {
    const std::optional<Integer> modulus = session.modulus();
    session.open_output();
    const AnyMatrix a = turned_for_rows(session, session.read_for_vectors(session.value("FILE")));
    if (modulus) {
        ModularKernel kernel = kernel_modulo(std::get<Matrix>(a), *modulus, session.options());
        session.print_alone("kernel", turned_for_rows(session, std::move(kernel.generators)));
        if (JsonObject* object = session.json()) object->integers("orders", kernel.orders);
    } else {
        session.print_alone("kernel", turned_for_rows(session, kernel_of(a, session.options())));
    }
    return Status::done;
}

}  // namespace

AnyMatrix kernel_of(const AnyMatrix& a, const Options& options) {
    if (const auto* sparse = std::get_if<SparseMatrix>(&a)) return sparse_integer_kernel(*sparse, options);
    return integer_kernel(std::get<Matrix>(a), options);
}

Command kernel_command() {
    return {"kernel",
            "A basis of the integer vectors with A x = 0, in columns",
            {parameter::file,
             {Parameter::flag, "--rows", "The vectors with x A = 0, in rows"},
             {Parameter::option, "--modulus", "The fewest generators of the kernel over Z/M", "M"},
             parameter::output,
             parameter::to},
            run_kernel};
}

}  // namespace smith::cli
