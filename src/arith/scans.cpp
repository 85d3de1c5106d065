#include "arith/scans.hpp"

#include <algorithm>
#include <mutex>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"

namespace smith::detail {

std::size_t max_bit_length(std::span<const Integer> values, Context& context) {
    std::size_t bits = 0;
    std::mutex mutex;
    const double nanoseconds = values.empty() || is_small(values.back()) ? rate::word_pass : rate::integer_call / 2;
    parallel_ranges(context, values.size(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        const std::size_t own = max_bit_length(values.subspan(begin, end - begin));
        const std::lock_guard lock(mutex);
        bits = std::max(bits, own);
    });
    return bits;
}

Integer shared_content(Integer g, std::span<const Integer> values, Context& context) {
    // The first values take nearly all that there is to take from g, by gcds that each thread would repeat.
    constexpr std::size_t leading = 2;
    for (std::size_t seen = 0; seen < leading && !values.empty() && g != 1; values = values.subspan(1)) {
        seen += is_zero(values.front()) ? 0 : 1;
        g = shared_content(std::move(g), values.first(1));
    }
    if (g == 1 || values.empty()) return g;
    std::mutex mutex;
    const double nanoseconds = integer_product(bit_length(g), bit_length(values.back()));
    parallel_ranges(context, values.size(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        std::unique_lock lock(mutex);
        Integer own = g;
        lock.unlock();
        own = shared_content(std::move(own), values.subspan(begin, end - begin));
        lock.lock();
        if (own != g) g = gcd(g, own);
    });
    return g;
}

template <class Word>
std::uint32_t largest_size(View<const Word> a, Context& context) {
    std::vector<Word> of_rows(a.rows() + 1);
    parallel_for(context, a.rows(), rate::word_pass * real(a.cols()) / 2, [&](std::size_t i) {
        Word largest = 0;
        for (const Word x : std::span(a.row(i), a.cols()))
            largest = std::max(largest, std::max(x, static_cast<Word>(-x)));
        of_rows[i] = largest;
    });
    return static_cast<std::uint32_t>(std::ranges::max(of_rows));
}

template std::uint32_t largest_size(View<const std::int16_t>, Context&);
template std::uint32_t largest_size(View<const std::int32_t>, Context&);

}  // namespace smith::detail
