// Combinations of sparse rows.
#pragma once

#include <atomic>
#include <string_view>
#include <vector>

#include "smith/error.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {

/// Adds up multiples of rows in a full-length array. Entries that outgrow a word move to GMP one by one.
template <class Element>
class BasicRowSum {
public:
    explicit BasicRowSum(std::size_t cols) : sums_(cols) {}

    void add(BasicTerms<Element> row, const Element& multiplier);
    [[nodiscard]] const Element& operator[](std::size_t col) const { return sums_[col]; }
    /// Appends the nonzero sums, and starts again from zero.
    void move_to(BasicVector<Element>& terms);
    /// The nonzero sums, in a vector with no room to spare.
    BasicVector<Element> take();
    /// Estimated nanoseconds so far.
    [[nodiscard]] double work() const { return work_; }

private:
    std::vector<Element> sums_;
    /// Every column whose sum may be nonzero, some more than once.
    Indices touched_;
    std::size_t touched_count_ = 0;
    double work_ = 0;
};
using RowSum = BasicRowSum<Integer>;

template <>
void RowSum::add(Terms row, const Integer& multiplier);
template <>
void BasicRowSum<Polynomial>::add(BasicTerms<Polynomial> row, const Polynomial& multiplier);

/// Counted bytes pass the limit. Unlike a lack of address space or of disk, that happens alike in every run, so a
/// caller may catch it and go another way.
class PastLimit : public ResourceError {
public:
    using ResourceError::ResourceError;
};

/// As Context::require_memory, but throws PastLimit where that is the cause.
void require_counted_memory(double bytes, std::string_view what, const Context& context);

/// Counts the bytes that several threads write, and throws PastLimit once they pass what the ledger leaves.
class MemoryGauge {
public:
    MemoryGauge(const Context& context, std::string_view what) : context_(context), what_(what) {}

    /// One thread's part of the count, which it passes on in large pieces.
    class Share {
    public:
        explicit Share(MemoryGauge& gauge) : gauge_(gauge) {}
        void add(std::size_t bytes) {
            pending_ += static_cast<std::ptrdiff_t>(bytes);
            if (constexpr std::ptrdiff_t piece = 1 << 18; pending_ > piece) settle();
        }
        void remove(std::size_t bytes) { pending_ -= static_cast<std::ptrdiff_t>(bytes); }
        void settle();

    private:
        MemoryGauge& gauge_;
        std::ptrdiff_t pending_ = 0;
    };

private:
    const Context& context_;
    std::string_view what_;
    std::atomic<std::ptrdiff_t> bytes_ = 0;
};

/// Row i of the result is the sum of weights[i][j] rows[j]. The rows have that length.
template <class Element>
BasicVectors<Element> combinations(const BasicVectors<Element>& weights, const BasicVectors<Element>& rows,
                                   std::size_t length, Context& context);

}  // namespace smith::detail
