// Rows of polynomials modulo p, stored by powers, so that adding c x^k times one to another is one loop over words.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "arith/ring.hpp"
#include "backend/parallel.hpp"
#include "smith/polynomial.hpp"

namespace smith::detail {

/// x += factor y. Nearly all the time of a form goes here.
template <class Word>
void add_multiple_of_words(Word* x, const Word* y, std::size_t count, const Word& factor, const Zmod<Word>& field) {
    if constexpr (std::is_same_v<Word, Long>) {
        // Up to 31 bits the sum, made positive by a multiple of p, is below 2^63. So one product with a rounded-up
        // reciprocal gives its exact quotient (Granlund and Montgomery). A short row does not repay finding that.
        constexpr std::size_t least_count = 32;
        if (count >= least_count && field.modulus() < (Long{1} << 31)) {
            const auto p = static_cast<std::uint64_t>(*raw(field.modulus()));
            const auto shift = static_cast<int>(std::bit_width(p)) - 1;
            const auto reciprocal = static_cast<std::uint64_t>((__uint128_t{1} << (64 + shift)) / p) + 1;
            const std::uint64_t half = p / 2, offset = (p / 4 + 1) * p + half;
            const Long scale = factor;
            for (std::size_t j = 0; j < count; ++j) {
                const std::uint64_t sum = static_cast<std::uint64_t>(x[j] + scale * y[j]) + offset;
                const auto quotient = static_cast<std::uint64_t>((__uint128_t{sum} * reciprocal) >> 64) >> shift;
                x[j] = static_cast<Long>(sum - quotient * p - half);
            }
            return;
        }
    }
    field.combine(x, y, count, 1, factor);
}

/// Layer k has the coefficients of x^k, one for each column. The top layer is not zero, so a zero row has none.
template <class Word>
class LayeredRow {
public:
    /// Call trim() once it is filled.
    LayeredRow(std::size_t width, std::size_t layers) : width_(width), layers_(layers), words_(width * layers) {}

    [[nodiscard]] std::size_t layers() const { return layers_; }
    [[nodiscard]] std::size_t size() const { return words_.size(); }
    Word& operator()(std::size_t power, std::size_t col) { return words_[power * width_ + col]; }
    const Word& operator()(std::size_t power, std::size_t col) const { return words_[power * width_ + col]; }

    void trim() {
        while (layers_ != 0 && last_column_of(layers_ - 1) == width_) --layers_;
        words_.resize(layers_ * width_);
    }

    /// One more than the degree of the entry, which is known to be below `bound`; 0 for zero.
    [[nodiscard]] std::size_t length(std::size_t col, std::size_t bound = SIZE_MAX) const {
        std::size_t count = std::min(bound, layers_);
        while (count != 0 && (*this)(count - 1, col) == 0) --count;
        return count;
    }

    /// The last that is not zero in this layer; the width if there is none.
    [[nodiscard]] std::size_t last_column_of(std::size_t power) const {
        for (std::size_t col = width_; col-- > 0;) {
            if ((*this)(power, col) != 0) return col;
        }
        return width_;
    }

    /// Adds factor x^power times the other.
    void add_multiple(const LayeredRow& other, const Word& factor, std::size_t power, const Zmod<Word>& field) {
        layers_ = std::max(layers_, other.layers_ + power);
        words_.resize(layers_ * width_);
        add_multiple_of_words(words_.data() + power * width_, other.words_.data(), other.size(), factor, field);
        trim();
    }

    void scale(const Word& unit, const Zmod<Word>& field) {
        field.combine(words_.data(), words_.data(), size(), 0, unit);
    }

    /// Divides each entry by a monic polynomial. The remainders stay, and the quotients are returned.
    LayeredRow divide(const std::vector<Word>& divisor, const Zmod<Word>& field) {
        const std::size_t degree = divisor.size() - 1;
        LayeredRow quotients(width_, layers_ - std::min(layers_, degree));
        for (std::size_t top = quotients.layers_; top-- > 0;) {
            const Word* const leading = &(*this)(top + degree, 0);
            std::copy_n(leading, width_, &quotients(top, 0));
            if (quotients.last_column_of(top) == width_) continue;
            for (std::size_t k = 0; k < degree; ++k) {
                if (divisor[k] != 0)
                    add_multiple_of_words<Word>(&(*this)(top + k, 0), leading, width_, field.negative(divisor[k]),
                                                field);
            }
        }
        layers_ -= quotients.layers_;
        trim();
        return quotients;
    }

    /// The list ascends.
    void keep_columns(const Indices& cols) {
        std::size_t next = 0;
        for (std::size_t power = 0; power < layers_; ++power) {
            for (const std::size_t col : cols) words_[next++] = (*this)(power, col);
        }
        width_ = cols.size();
        words_.resize(next);
    }

private:
    std::size_t width_, layers_;
    std::vector<Word> words_;
};

template <class Word>
Polynomial polynomial_of(const std::vector<Word>& residues, const Zmod<Word>& field) {
    std::vector<Integer> coefficients;
    coefficients.reserve(residues.size());
    for (const Word& c : residues) reduce(coefficients.emplace_back(field.to_integer(c)), field.modulus());
    return Polynomial::from_coefficients(std::move(coefficients));
}

/// Polls after each so many operations on words, but not inside a parallel loop, where that is forbidden.
class WorkPoller {
public:
    explicit WorkPoller(Context& context) : context_(context) {}

    void add(std::size_t operations) {
        constexpr std::size_t between_polls = 1 << 20;
        if ((operations_ += operations) < between_polls) return;
        operations_ = 0;
        // A loop of one long index does just that.
        parallel_for(context_, 1, context_.tuning.parallel_nanoseconds, [](std::size_t /*index*/) {});
    }

private:
    Context& context_;
    std::size_t operations_ = 0;
};

}  // namespace smith::detail
