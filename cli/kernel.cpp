#include "commands.hpp"

namespace smith::cli {
namespace {

Status run_kernel(Session& session) {
    const Ring ring = session.ring();
    if (!ring.is_integers()) refuse_options(session, {"--short"}, "is for the integers, and cannot go with --modulus");
    session.open_output();
    const AnyMatrix a = session.read(session.value("FILE"));
    if (session.has("--short")) {
        session.print_alone("kernel", integer_kernel(a, Shortening::full, side_of(session), session.options()));
        return Status::done;
    }
    const auto kernel = integer_kernel(a, ring, side_of(session), session.options());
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
             {Parameter::flag, "--short", "An LLL-reduced basis, whatever that costs"},
             {Parameter::option, "--modulus", "The fewest generators of the kernel over Z/M", "M"},
             parameter::output,
             parameter::to},
            run_kernel};
}

}  // namespace smith::cli
