// Loops on the threads of a call.
#pragma once

#include <cstddef>
#include <functional>

#include "runtime/context.hpp"

namespace smith::detail {

/// Refers to a callable (begin, end) without owning it.
class RangeFunction {
public:
    template <class Body>
    RangeFunction(const Body& body)  // NOLINT(google-explicit-constructor): stands in for the lambda
        : body_(&body), call_([](const void* target, std::size_t begin, std::size_t end) {
              (*static_cast<const Body*>(target))(begin, end);
          }) {}
    void operator()(std::size_t begin, std::size_t end) const { call_(body_, begin, end); }

private:
    const void* body_;
    void (*call_)(const void*, std::size_t, std::size_t);
};

/// With uneven costs, threads take one index at a time, in order.
enum class IndexCosts { even, uneven };

/// Where a loop is written, for a LoopRunner's report.
struct LoopSite {
    static LoopSite here(const char* file = __builtin_FILE(), int line = __builtin_LINE()) { return {file, line}; }

    const char* file;
    int line;
};

/// Calls body(begin, end) on disjoint ranges that cover [0, count).
///
/// `nanoseconds` is a rough cost of one index. Cheap loops stay on the calling thread; long ones are cut
/// into pieces with a poll between them. An exception from the body or the poll reaches the caller.
/// The body must not change or poll the context, nor depend on where the ranges are cut.
/// It may itself call parallel_ranges, which then runs on that thread alone.
void parallel_ranges(Context& context, std::size_t count, double nanoseconds, RangeFunction body,
                     IndexCosts costs = IndexCosts::even, LoopSite site = LoopSite::here());

/// The same with body(index).
template <class Body>
void parallel_for(Context& context, std::size_t count, double nanoseconds, const Body& body,
                  IndexCosts costs = IndexCosts::even, LoopSite site = LoopSite::here()) {
    parallel_ranges(
        context, count, nanoseconds,
        [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) body(i);
        },
        costs, site);
}

/// The most threads that a loop of the calling thread gets: one, inside another loop.
std::size_t loop_threads(const Context& context);

/// Hides serial work behind loops: `errand` runs on one thread, under the rules for the body of a loop, while the
/// caller runs `meanwhile` with the others. Neither may depend on the other, as they may also run one after the other.
void run_beside(Context& context, const std::function<void()>& errand, const std::function<void()>& meanwhile,
                LoopSite site = LoopSite::here());

}  // namespace smith::detail
