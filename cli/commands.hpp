// Each command translates its arguments, calls the library and prints the answer.
#pragma once

#include <vector>

#include "arguments.hpp"
#include "session.hpp"
#include "smith/form.hpp"

namespace smith::cli {

const std::vector<Command>& commands();

// invariants.cpp
Status run_form(Session& session);
Status run_det(Session& session);
Status run_rank(Session& session);
Status run_unimodular(Session& session);
Status run_cokernel(Session& session);
void describe_group(JsonObject& object, const AbelianGroup& group);

// matrices.cpp
Status run_massager(Session& session);
Status run_transform(Session& session);
Status run_verify(Session& session);
Status run_hermite(Session& session);
Status run_solve(Session& session);

// generate.cpp
Status run_generate(Session& session);

}  // namespace smith::cli
