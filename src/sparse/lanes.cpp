// Each line has the largest size among its lanes beside it. Those bound a sum before it is formed, so it is exact.
#include "sparse/lanes.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>

#include "runtime/checkpoint/steps.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t slice_width = 64;

/// The log in the order in which it runs, and in a quarter of the room.
struct LaneProgram {
    struct Addend {
        std::uint32_t line;
        std::int32_t factor;
    };

    /// Leaves out the steps that no wanted line depends on. Empty if a factor is long.
    static std::optional<LaneProgram> of(const LaneTask& task, Pace pace) {
        const Log& log = task.log;
        Mask is_needed(task.first_kept + task.places.size());
        for (std::size_t k = 0; k < task.places.size(); ++k)
            is_needed[task.first_kept + k] = task.places[k] != unwanted_line ? 1 : 0;
        std::size_t count = 0;
        for (std::size_t k = 0; k < log.size(); ++k) {
            if (is_needed[log[k].line] == 0) continue;
            pace.count(log[k].terms.size());
            count += log[k].terms.size();
            for (const Term& term : log[k].terms) is_needed[term.col] = 1;
        }
        LaneProgram program;
        program.addends.reserve(count + prefetched);
        for (std::size_t k = log.size(); k-- > 0;) {
            if (is_needed[log[k].line] == 0) continue;
            pace.count(log[k].terms.size());
            for (const Term& term : log[k].terms) {
                if (entry_bits(term.value) > 15) return std::nullopt;
                program.addends.push_back(
                    {static_cast<std::uint32_t>(term.col), static_cast<std::int32_t>(*raw(term.value))});
            }
            program.steps.emplace_back(log[k].line, log[k].terms.size());
        }
        program.addends.resize(count + prefetched);
        return program;
    }

    static constexpr std::size_t prefetched = 16;
    /// The line of each, and the number of its addends.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> steps;
    std::vector<Addend> addends;
};

enum class LaneVerdict { done, too_long, unexpected };

template <class Word>
class LaneSlice {
public:
    LaneSlice(const LaneTask& task, const LaneProgram& program)
        : task_(task), program_(program), values_(lines(), slice_width), sizes_(lines()) {}

    LaneVerdict run(std::size_t first, View<std::int32_t> result) {
        std::ranges::fill(sizes_, 0);
        for (std::size_t v = first; v < std::min(first + slice_width, task_.vectors.size()); ++v) {
            for (const Term& term : task_.vectors[v]) {
                if (std::exchange(sizes_[term.col], 1) == 0) std::fill_n(values_.row(term.col), slice_width, 0);
                values_(term.col, v - first) = static_cast<Word>(*raw(term.value));
            }
        }
        const LaneProgram::Addend* addends = program_.addends.data();
        for (const auto& [line, count] : program_.steps) {
            if (!add_up(line, {addends, count})) return LaneVerdict::too_long;
            addends += count;
            if (line >= task_.first_kept && sizes_[line] != 0 && !deliver(line, first, result))
                return LaneVerdict::unexpected;
        }
        return LaneVerdict::done;
    }

private:
    [[nodiscard]] std::size_t lines() const { return task_.first_kept + task_.places.size(); }

    bool add_up(std::size_t line, std::span<const LaneProgram::Addend> addends) {
        std::int64_t bound = 0;
        for (const auto& addend : addends) {
            bound += std::int64_t{std::abs(addend.factor)} * sizes_[addend.line];
            if (bound > std::numeric_limits<Word>::max()) return false;
            const std::size_t ahead = (&addend + LaneProgram::prefetched)->line;
            if (sizes_[ahead] == 0) continue;
            __builtin_prefetch(values_.row(ahead));
            __builtin_prefetch(values_.row(ahead) + slice_width - 1);
        }
        if (bound == 0) return true;
        std::array<Word, slice_width> sums{};
        for (const auto& [from, factor] : addends) {
            if (sizes_[from] == 0) continue;
            const Word* values = values_.row(from);
            const auto short_factor = static_cast<Word>(factor);
            for (std::size_t l = 0; l < slice_width; ++l)
                sums[l] = static_cast<Word>(sums[l] + short_factor * values[l]);
        }
        Word size = 0;
        for (const Word sum : sums) size = std::max(size, std::max(sum, static_cast<Word>(-sum)));
        sizes_[line] = size;
        if (size != 0) std::ranges::copy(sums, values_.row(line));
        return true;
    }

    bool deliver(std::size_t line, std::size_t first, View<std::int32_t> result) const {
        const std::size_t place = task_.places[line - task_.first_kept];
        const std::size_t count = std::min(slice_width, task_.nonzero_vectors - std::min(first, task_.nonzero_vectors));
        const Word* values = values_.row(line);
        if (place == no_index || std::any_of(values + count, values + slice_width, [](Word x) { return x != 0; }))
            return false;
        if (place == unwanted_line) return true;
        if (task_.nonzero_lines >= task_.nonzero_vectors) {
            std::copy_n(values, count, result.row(place) + first);
        } else {
            for (std::size_t l = 0; l < count; ++l) result(first + l, place) = values[l];
        }
        return true;
    }

    const LaneTask& task_;
    const LaneProgram& program_;
    /// Only a line whose size is not 0 has values.
    Grid<Word> values_;
    std::vector<Word> sizes_;
};

/// One thread's room. It moves to long words once short ones have failed.
class LaneWorker {
public:
    bool run(const LaneTask& task, const LaneProgram& program, std::size_t first, View<std::int32_t> result) {
        if (!longs_) {
            if (!shorts_) shorts_.emplace(task, program);
            if (const LaneVerdict verdict = shorts_->run(first, result); verdict != LaneVerdict::too_long)
                return verdict == LaneVerdict::done;
            shorts_.reset();
            longs_.emplace(task, program);
        }
        return longs_->run(first, result) == LaneVerdict::done;
    }

private:
    std::optional<LaneSlice<std::int16_t>> shorts_;
    std::optional<LaneSlice<std::int32_t>> longs_;
};

double worker_bytes(std::size_t lines) { return sizeof(std::int16_t) * slice_width * real(lines); }

}  // namespace

Cost lane_cost(std::size_t terms, std::size_t lines, std::size_t vectors, double area) {
    const double bytes = sizeof(std::int32_t) * area;
    return {real(ceil_div(vectors, slice_width)) * 2 * rate::scalar_update * real(terms + lines) +
                sparse_work::writing(bytes),
            bytes + 2 * worker_bytes(lines) + 8 * real(terms + lines)};
}

std::optional<Grid<std::int32_t>> replay_in_lanes(const LaneTask& task, Record record, Context& context) {
    const std::size_t lines = task.first_kept + task.places.size();
    const std::optional<LaneProgram> program = lines <= UINT32_MAX ? LaneProgram::of(task, context) : std::nullopt;
    if (!program) return std::nullopt;
    const double area = real(task.nonzero_lines) * real(task.nonzero_vectors);
    const Reservation held = context.hold(lane_cost(program->addends.size(), lines, 0, area).bytes);
    Grid<std::int32_t> result(std::max(task.nonzero_lines, task.nonzero_vectors),
                              std::min(task.nonzero_lines, task.nonzero_vectors));
    const std::size_t slices = ceil_div(task.vectors.size(), slice_width);
    // The result does not depend on how many work at once.
    auto count = std::min(static_cast<std::size_t>(context.threads()), slices);
    while (count > 2 && !context.fits(real(count - 2) * worker_bytes(lines))) --count;
    std::vector<LaneWorker> workers(count);
    const double nanoseconds = lane_cost(program->addends.size(), lines, 1, 0).nanoseconds;
    std::size_t done = 0;
    std::atomic<bool> has_failed = false;
    run_steps(
        context, record, [&](Archive& archive) { archive(done, result.view()); },
        [&] { return done == slices || has_failed; },
        [&] {
            constexpr double between_polls = 50e6;
            const std::size_t end =
                std::min(slices, done + count * static_cast<std::size_t>(1 + between_polls / nanoseconds));
            std::atomic<std::size_t> next = done;
            parallel_for(context, count, nanoseconds * real(end - done) / real(count), [&](std::size_t w) {
                for (std::size_t k = next++; k < end && !has_failed; k = next++) {
                    if (!workers[w].run(task, *program, k * slice_width, result.view())) has_failed = true;
                }
            });
            if (!has_failed) done = end;
            return real(done) / real(slices);
        });
    return has_failed ? std::nullopt : std::optional(std::move(result));
}

}  // namespace smith::detail
