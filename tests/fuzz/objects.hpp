// The readers of complexes, graphs and presentations, for the fuzzer.
#pragma once

#include <functional>
#include <string_view>

#include "smith/io.hpp"

namespace smith::testing {

bool is_object_target(std::string_view target);
void write_object_seeds(std::string_view target, const std::function<void(std::string_view)>& write);
/// Whether what was read is well formed. A refusal passes through.
bool reads_sound_object(std::string_view target, std::string_view bytes, const ReadOptions& reading,
                        const Options& options);

}  // namespace smith::testing
