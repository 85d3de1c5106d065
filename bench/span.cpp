// bench_span FILE CORES [PLACES]: predicts the time of reading a matrix and finding its Smith form on so many cores,
// as a whole and for each phase. It then lists the PLACES loops, or stretches between two loops, that take longest.
// A serial stretch counts for the phase in which it ends, to within a poll.
#include <algorithm>
#include <cstdio>
#include <iostream>
#include <string>
#include <variant>
#include <vector>

#include "drivers/invariants.hpp"
#include "rehearsal.hpp"
#include "smith/io.hpp"

namespace {

using smith::detail::Rehearsal;

void print_row(const std::string& name, const Rehearsal::Times& times) {
    std::printf("%10.4f %10.4f %10.4f %8.2f %8zu  %s\n", times.work, times.serial, times.predicted,
                times.predicted > 0 ? times.work / times.predicted : 1, times.loops,
                name.empty() ? "other" : name.c_str());
}

void print_longest(const Rehearsal::Table& table, std::size_t most) {
    std::vector<std::pair<std::string, Rehearsal::Times>> rows(table.begin(), table.end());
    std::sort(rows.begin(), rows.end(),
              [](const auto& a, const auto& b) { return a.second.predicted > b.second.predicted; });
    rows.resize(std::min(most, rows.size()));
    if (!rows.empty()) std::printf("\n");
    for (const auto& [name, times] : rows) print_row(name, times);
}

}  // namespace

int main(int argc, char** argv) try {
    using namespace smith;
    if (argc != 3 && argc != 4) {
        std::cerr << "usage: bench_span FILE CORES [PLACES]\n";
        return 2;
    }
    Options options;
    options.threads = std::stoi(argv[2]);
    const std::size_t places = argc == 4 ? std::stoul(argv[3]) : 0;
    Rehearsal rehearsal;
    {
        const AnyMatrix a = read_matrix(argv[1], {}, options);
        rehearsal.mark("reading");
        detail::Context context(options);
        options.should_stop = [&] {
            rehearsal.mark(context.phase());
            return false;
        };
        std::visit([&](const auto& matrix) { detail::compute_smith_form(matrix, context); }, a);
        rehearsal.mark("");
    }
    rehearsal.mark("freeing the matrix");
    rehearsal.run_loop("", {"the end", 0}, 1, 1, [](std::size_t) {});
    std::printf("%10s %10s %10s %8s %8s\n", "work", "serial", "predicted", "speed-up", "loops");
    print_row("all", rehearsal.total());
    print_longest(rehearsal.phases(), SIZE_MAX);
    print_longest(rehearsal.places(), places);
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
