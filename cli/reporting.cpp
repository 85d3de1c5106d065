#include "reporting.hpp"

#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "json.hpp"
#include "process.hpp"

namespace smith::cli {
namespace {

std::size_t share_of(double fraction, double whole) {
    return static_cast<std::size_t>(std::clamp(fraction, 0.0, 1.0) * whole);
}

std::size_t peak_memory() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return static_cast<std::size_t>(usage.ru_maxrss);
#else
    return static_cast<std::size_t>(usage.ru_maxrss) * 1024;
#endif
}

void write_stats_as_json(std::ostream& out, const Stats& stats, Seconds elapsed) {
    JsonObject object(out);
    write_json_array(object.key("phases"), stats.phases, [&](const Stats::Phase& phase) {
        out << "{\"name\": " << json_string(phase.name) << ", \"seconds\": " << phase.seconds << '}';
    });
    object.key("seconds") << elapsed.count();
    object.count("peak_memory", peak_memory());
    object.count("batches", stats.batches);
    object.count("restarts", stats.restarts);
    object.string("kernel", stats.kernel);
    object.string("proof", stats.proof);
    write_json_array(object.key("steps"), stats.steps, [&](const std::string& step) { out << json_string(step); });
    object.close();
    out << '\n';
}

void write_stats_as_text(std::ostream& out, const Stats& stats, Seconds elapsed) {
    std::size_t width = 12;
    for (const Stats::Phase& phase : stats.phases) width = std::max(width, phase.name.size() + 1);
    const auto line = [&](const std::string& label) -> std::ostream& {
        return out << std::left << std::setw(static_cast<int>(width)) << label + ":" << ' ';
    };
    for (const std::string& step : stats.steps) line("step") << step << '\n';
    for (const Stats::Phase& phase : stats.phases) line(phase.name) << phase.seconds << " s\n";
    line("total") << elapsed.count() << " s\n";
    line("peak memory") << peak_memory() / 1'000'000 << " MB\n";
    line("batches") << stats.batches << '\n';
    line("restarts") << stats.restarts << '\n';
    line("kernel") << (stats.kernel.empty() ? "none used" : stats.kernel) << '\n';
    line("proof") << (stats.proof.empty() ? "exact computation" : stats.proof) << '\n';
}

}  // namespace

bool can_show_progress() {
    const char* terminal = std::getenv("TERM");
    return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void show_progress(const Progress& progress, Seconds elapsed) {
    if (elapsed.count() < 1) return;
    std::string line = std::to_string(static_cast<long>(elapsed.count())) + " s ";
    const double done = progress.phase_fraction >= 0 ? progress.phase_fraction : progress.determinant_fraction;
    constexpr std::size_t bar_width = 20;
    const std::size_t filled = share_of(done, bar_width);
    line += "[" + std::string(filled, '#') + std::string(bar_width - filled, '.') + "] ";
    line += progress.phase.empty() ? "working" : progress.phase;
    if (progress.determinant_fraction >= 0) {
        line += ", " + std::to_string(share_of(progress.determinant_fraction, 100)) + "% of the determinant";
    }
    winsize window{};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0) line = line.substr(0, window.ws_col - 1U);
    draw_status_line(line);
}

std::string stats_text(const Stats& stats, Seconds elapsed, bool as_json) {
    std::ostringstream out;
    out << std::fixed << std::setprecision(as_json ? 6 : 4);
    (as_json ? write_stats_as_json : write_stats_as_text)(out, stats, elapsed);
    return out.str();
}

}  // namespace smith::cli
