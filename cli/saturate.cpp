#include "commands.hpp"
#include "smith/saturation.hpp"

namespace smith::cli {
namespace {

Status run_saturate(Session& session) {
    session.open_output();
    const auto saturation = saturate(session.read(session.value("FILE")), session.options());
    session.print_alone("basis", saturation.basis);
    if (JsonObject* object = session.json()) object->string("index", saturation.index.to_string());
    return Status::done;
}

}  // namespace

Command saturate_command() {
    return {"saturate",
            "The Hermite basis of the integer vectors in the rational span of the rows",
            {parameter::file, parameter::output, parameter::to},
            run_saturate};
}

}  // namespace smith::cli
