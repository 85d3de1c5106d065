#include "sparse/row_sum.hpp"

#include "backend/parallel.hpp"
#include "cost/operations.hpp"

namespace smith::detail {
namespace {

/// Whether -2^bits <= x < 2^bits, for bits <= 61. The word of a large Integer never passes.
bool fits_bits(slong x, int bits) { return (static_cast<ulong>(x) + (1UL << bits)) >> (bits + 1) == 0; }

}  // namespace

template <>
void RowSum::add(Terms row, const Integer& multiplier) {
    if (touched_.size() < touched_count_ + row.size()) touched_.resize(2 * (touched_count_ + row.size()));
    std::size_t* touched = touched_.data() + touched_count_;
    Integer* sums = sums_.data();
    const slong factor = *raw(multiplier);
    // The product with a value in [-room, room) is below 2^60.
    const int factor_bits = is_small(multiplier) ? static_cast<int>(bit_length(multiplier)) : 62;
    const ulong room = factor_bits <= 60 ? 1UL << (60 - factor_bits) : 0;
    for (const Term& term : row) {
        const std::size_t col = term.col;
        slong& sum = *raw(sums[col]);
        const slong value = *raw(term.value);
        const slong before = sum;
        *touched = col;
        touched += before == 0 ? 1 : 0;
        if (static_cast<ulong>(value) + room < 2 * room && fits_bits(before, 61)) [[likely]] {
            sum = before + factor * value;  // below 2^61 + 2^60, so still a small Integer
        } else {
            fmpz_addmul(&sum, raw(multiplier), raw(term.value));
            work_ += sparse_work::long_update(
                real(ceil_div(entry_bits(term.value), 64) * ceil_div(entry_bits(multiplier), 64)));
        }
    }
    touched_count_ = static_cast<std::size_t>(touched - touched_.data());
    work_ += sparse_work::row_update(row.size());
}

template <>
void BasicRowSum<Polynomial>::add(BasicTerms<Polynomial> row, const Polynomial& multiplier) {
    touched_.resize(std::max(touched_.size(), touched_count_ + row.size()));
    for (const auto& [col, value] : row) {
        if (sums_[col].is_zero()) touched_[touched_count_++] = col;
        sums_[col] = sums_[col] + multiplier * value;
        work_ += 10 * sparse_work::long_update(real(heap_bytes(sums_[col])));
    }
}

template <class Element>
void BasicRowSum<Element>::move_to(BasicVector<Element>& terms) {
    for (const std::size_t col : std::span(touched_).first(std::exchange(touched_count_, 0))) {
        if (!is_nought(sums_[col])) terms.push_back({col, std::exchange(sums_[col], Element())});
    }
}

template <class Element>
BasicVector<Element> BasicRowSum<Element>::take() {
    std::size_t count = 0;
    for (const std::size_t col : std::span(touched_).first(touched_count_)) {
        touched_[count] = col;
        count += is_nought(sums_[col]) ? 0 : 1;
    }
    touched_count_ = count;
    BasicVector<Element> terms;
    terms.reserve(count);
    move_to(terms);
    return terms;
}

template class BasicRowSum<Integer>;
template class BasicRowSum<Polynomial>;

void require_counted_memory(double bytes, std::string_view what, const Context& context) {
    try {
        context.require_memory(bytes, what);
    } catch (const ResourceError& error) {
        if (context.fits(bytes)) throw;
        throw PastLimit(error.what());
    }
}

void MemoryGauge::Share::settle() {
    const std::ptrdiff_t total = gauge_.bytes_ += std::exchange(pending_, 0);
    require_counted_memory(real(total), gauge_.what_, gauge_.context_);
}

template <class Element>
BasicVectors<Element> combinations(const BasicVectors<Element>& weights, const BasicVectors<Element>& rows,
                                   std::size_t length, Context& context) {
    double updates = 0;
    Pace pace(context);
    for (const auto& vector : weights) {
        pace.count(vector.size());
        for (const auto& weight : vector) updates += real(rows[weight.col].size() + 1);
    }
    BasicVectors<Element> result(weights.size());
    MemoryGauge gauge(context, "the sparse result");
    // Each band has a sum of its own, which costs as much to set up as one update in each place.
    const std::size_t bands = std::min(weights.size(), static_cast<std::size_t>(updates / real(length + 100'000)) + 1);
    parallel_for(context, bands, 2 * rate::scalar_update * updates / real(bands + 1), [&](std::size_t band) {
        BasicRowSum<Element> sum(length);
        MemoryGauge::Share memory(gauge);
        for (std::size_t i = band; i < weights.size(); i += bands) {
            for (const auto& weight : weights[i]) sum.add(rows[weight.col], weight.value);
            memory.add(bytes_of(result[i] = sum.take()));
        }
        memory.settle();
    });
    return result;
}

template Vectors combinations(const Vectors&, const Vectors&, std::size_t, Context&);
template BasicVectors<Polynomial> combinations(const BasicVectors<Polynomial>&, const BasicVectors<Polynomial>&,
                                               std::size_t, Context&);

}  // namespace smith::detail
