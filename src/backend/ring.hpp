// Z/m on rows of words.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <variant>
#include <vector>

#include "backend/bytes.hpp"
#include "base/fmpz.hpp"

namespace smith::detail {

/// Symmetric residues in words. The modulus need not be prime.
template <class Word>
class Zmod {
public:
    Zmod(const Integer& m, Context& context);

    [[nodiscard]] const Integer& modulus() const { return modulus_; }
    [[nodiscard]] Context& context() const { return context_; }

    [[nodiscard]] Word from_integer(const Integer& x) const;
    /// For an x that is reduced already.
    [[nodiscard]] static Word from_residue(const Integer& x) { return static_cast<Word>(*raw(x)); }
    [[nodiscard]] static Integer to_integer(Word x) { return static_cast<std::int32_t>(x); }

    [[nodiscard]] bool is_unit(Word x) const {
        const auto size = static_cast<std::uint64_t>(std::abs(static_cast<std::int32_t>(x)));
        for (const std::uint64_t reciprocal : prime_reciprocals_) {
            if (size * reciprocal < reciprocal) return false;
        }
        return true;
    }
    /// `count` if there is none.
    [[nodiscard]] std::size_t first_unit(const Word* x, std::size_t count) const {
        return static_cast<std::size_t>(std::find_if(x, x + count, [this](Word y) { return is_unit(y); }) - x);
    }
    [[nodiscard]] Word inverse(Word unit) const;
    [[nodiscard]] Word times(Word x, Word y) const;
    [[nodiscard]] static Word negative(Word x) { return static_cast<Word>(-x); }

    /// x = alpha x + beta y
    void combine(Word* x, const Word* y, std::size_t count, Word alpha, Word beta) const {
        rows_.combine(x, y, count, alpha, beta, words_);
    }
    /// `b` or its transpose as a right operand, for any number of products. It may refer to b.
    [[nodiscard]] auto operand(View<const Word> b, Layout layout) const {
        if constexpr (is_short<Word>) {
            // A small product does not repay the conversion.
            constexpr std::size_t least_side = 48;
            using Either = std::variant<Packed<Short>, PackedBytes>;
            if (words_.value <= byte_modulus_limit && std::min(b.rows(), b.cols()) >= least_side &&
                has_fast_bytes(context_))
                return Either(PackedBytes(b, layout, words_, context_));
            return Either(Packed<Short>(b, layout, context_));
        } else {
            return std::pair(b, layout);
        }
    }
    /// C -= A B
    template <class Right>
    void subtract_product(View<Word> c, View<const Word> a, const Right& b) const {
        if constexpr (is_short<Word>) {
            std::visit([&](const auto& packed) { packed.subtract_product_mod(c, a, words_, context_); }, b);
        } else {
            add_product_mod(c, -1, a, b.first, b.second, words_, context_);
        }
    }

private:
    [[nodiscard]] Word symmetric(std::int64_t x) const;

    Integer modulus_;
    Modulus words_;
    /// ceil(2^64 / q) for each prime q of m: q divides x exactly when x times it wraps to below it.
    std::vector<std::uint64_t> prime_reciprocals_;
    RowOperations rows_;
    Context& context_;
};

}  // namespace smith::detail
