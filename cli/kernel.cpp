#include "commands.hpp"

namespace smith::cli {
namespace {

Status run_kernel(Session& session) {
    const Ring ring = session.ring();
    session.open_output();
    const auto kernel = integer_kernel(session.read(session.value("FILE")), ring, side_of(session), session.options());
    session.print_alone("kernel", kernel.generators);
    if (JsonObject* object = session.json(); object != nullptr && !ring.is_integers())
        object->integers("orders", kernel.orders);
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
