#include "commands.hpp"

namespace smith::cli {
namespace {

Status run_kernel(Session& session) {
    const std::optional<Integer> modulus = session.modulus();
    session.open_output();
    const detail::AnyKernel kernel =
        detail::any_kernel(session.read(session.value("FILE")), side_of(session), modulus, session.options());
    session.print_alone("kernel", kernel.generators);
    if (JsonObject* object = session.json(); object != nullptr && modulus) object->integers("orders", kernel.orders);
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
