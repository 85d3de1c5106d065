#include "commands.hpp"
#include "smith/lattices.hpp"
#include "smith/modular.hpp"
#include "smith/solve.hpp"

namespace smith::cli {
namespace {

Status run_kernel(Session& session) {
    const std::optional<Integer> modulus = session.modulus();
    session.open_output();
    AnyMatrix a = std::visit([&](auto any) { return AnyMatrix(turned_for_rows(session, std::move(any))); },
                             session.read(session.value("FILE")));
    if (modulus) {
        ModularKernel kernel = kernel_modulo(session.dense(std::move(a)), *modulus, session.options());
        session.print_alone("kernel", turned_for_rows(session, std::move(kernel.generators)));
        if (JsonObject* object = session.json()) object->integers("orders", kernel.orders);
    } else if (const auto* sparse = std::get_if<SparseMatrix>(&a)) {
        session.print_alone("kernel",
                            session.dense(turned_for_rows(session, sparse_kernel(*sparse, session.options()))));
    } else {
        session.print_alone("kernel", turned_for_rows(session, integer_kernel(std::get<Matrix>(a), session.options())));
    }
    return Status::done;
}

}  // namespace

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
