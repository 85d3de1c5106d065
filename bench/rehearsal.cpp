#include "rehearsal.hpp"

#include <algorithm>
#include <chrono>
#include <ctime>
#include <queue>
#include <utility>

#include "backend/team.hpp"

namespace smith::detail {
namespace {

void add_times(Rehearsal::Times& sum, const Rehearsal::Times& times) {
    sum.work += times.work;
    sum.serial += times.serial;
    sum.predicted += times.predicted;
    sum.loops += times.loops;
}

std::string place_name(LoopSite site) {
    std::string_view file = site.file;
    if (const std::size_t at = file.rfind("src/"); at != std::string_view::npos) file.remove_prefix(at + 4);
    return std::string(file).append(":").append(std::to_string(site.line));
}

}  // namespace

double Rehearsal::thread_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

Rehearsal::Rehearsal(std::function<double()> clock) : clock_(std::move(clock)) {
    constexpr int trials = 100;
    double least = lap();
    for (int i = 0; i < trials; ++i) least = std::min(least, lap());
    reading_seconds_ = least;
}

double Rehearsal::lap() {
    const double before = std::exchange(last_reading_, clock_());
    return std::max(0.0, last_reading_ - before - reading_seconds_);
}

void Rehearsal::charge(std::string_view phase, const Times& times) {
    add_times(total_, times);
    add_times(phases_[std::string(phase)], times);
}

void Rehearsal::mark(std::string_view phase) {
    const double seconds = lap();
    serial_since_loop_ += seconds;
    charge(phase, {seconds, seconds, seconds, 0});
}

/// Member t starts with piece t, and whoever is free first takes the next.
double Rehearsal::schedule(const std::vector<double>& pieces, std::size_t team) {
    const double start = total_.predicted;
    const double spin_seconds = std::chrono::duration<double>(longest_spin).count();
    using Member = std::pair<double, std::size_t>;
    std::priority_queue<Member, std::vector<Member>, std::greater<>> free_at;
    double caller = start;
    for (std::size_t member = 1; member < team; ++member) {
        const bool is_new = member > idle_since_.size();
        const bool is_asleep = is_new || caller - idle_since_[member - 1] > spin_seconds;
        if (is_new) idle_since_.push_back(0);
        caller += offer_seconds + (is_new ? start_seconds : is_asleep ? wake_seconds : 0);
        free_at.emplace(caller + (is_asleep ? wake_delay : offer_seconds) + pieces[member], member);
    }
    free_at.emplace(caller + pieces[0], 0);
    for (std::size_t piece = team; piece < pieces.size(); ++piece) {
        const auto [time, member] = free_at.top();
        free_at.pop();
        free_at.emplace(time + pieces[piece], member);
    }
    double end = start;
    for (; !free_at.empty(); free_at.pop()) {
        end = free_at.top().first;
        if (const std::size_t member = free_at.top().second; member != 0) idle_since_[member - 1] = end;
    }
    return end - start;
}

void Rehearsal::run_loop(std::string_view phase, LoopSite site, std::size_t pieces, std::size_t team,
                         const std::function<void(std::size_t)>& run_piece) {
    team = std::min(team, limit_);
    mark(phase);
    std::vector<double> seconds(pieces);
    Times times{.loops = 1};
    lap();
    for (std::size_t piece = 0; piece < pieces; ++piece) {
        run_piece(piece);
        seconds[piece] = lap();
        times.work += seconds[piece];
    }
    times.predicted = schedule(seconds, team);
    if (team == 1) times.serial = times.work;
    charge(phase, times);

    const std::string place = place_name(site);
    const double between = std::exchange(serial_since_loop_, 0);
    add_times(places_["from " + last_place_ + " to " + place], {between, between, between, 1});
    add_times(places_["loop " + place], times);
    last_place_ = place;
    lap();
}

void Rehearsal::run_beside(std::string_view phase, LoopSite site, const std::function<void(std::size_t)>& run_share) {
    mark(phase);
    run_share(1);
    const double seconds = lap();
    const double end = total_.predicted + wake_delay + seconds;
    run_share(0);
    mark(phase);
    const double wait = std::max(0.0, end - total_.predicted);
    const Times times{seconds, wait, wait, 1};
    charge(phase, times);
    add_times(places_["errand " + place_name(site)], times);
}

}  // namespace smith::detail
