// The progress bar and --stats.
#pragma once

#include <chrono>
#include <string>

#include "smith/options.hpp"

namespace smith::cli {

using Seconds = std::chrono::duration<double>;

bool can_show_progress();
/// Draws nothing in the first second.
void show_progress(const Progress& progress, Seconds elapsed);

std::string stats_text(const Stats& stats, Seconds elapsed, bool as_json);

}  // namespace smith::cli
