// The commands that take an object other than one matrix.
#pragma once

#include <vector>

#include "arguments.hpp"

namespace smith::cli {

std::vector<Command> with_object_commands(std::vector<Command> commands);

}  // namespace smith::cli
