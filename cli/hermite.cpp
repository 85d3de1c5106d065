#include "commands.hpp"

namespace smith::cli {
namespace {

Status run_hermite(Session& session) {
    const Ring ring = session.ring();
    session.open_output();
    const AnyMatrix a = session.read(session.value("FILE"));
    const Side side = session.has("--columns") ? Side::columns : Side::rows;
    const Options& options = session.options();
    if (session.has("--transform")) {
        const auto result = hermite_transform(a, ring, side, options);
        session.print("H", result.H);
        session.print("U", result.U);
    } else {
        session.print_alone("H", hermite_form(a, ring, side, options));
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
