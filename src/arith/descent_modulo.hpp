// The one recursion behind kernels, forms, multipliers and solutions over Z/m. It needs no factor of m, as one of three
// steps always applies to a matrix that is not zero:
//
//   - It has a content g. Then go on with A / g modulo m / g.
//   - It has units. Then eliminate on them, and go on with the Schur complement.
//   - Some entry misses some primes of m, but not all. Those coprime parts of m go on separately, and the Chinese
//     remainder theorem joins them.
//
// Each step makes m or the matrix smaller, so the recursion ends.
#pragma once

#include <cstddef>
#include <utility>

#include "base/fmpz.hpp"

namespace smith::detail {

/// The first of `count` entries that misses a prime of m, and the part of m that it misses; `count` and 1 if none does.
template <class Entry>
std::pair<std::size_t, Integer> first_missed_part(const Integer& m, std::size_t count, const Entry& entry) {
    for (std::size_t index = 0; index < count; ++index) {
        const Integer& x = entry(index);
        if (is_zero(x)) continue;
        if (Integer part = coprime_part(m, x); part != 1) return {index, std::move(part)};
    }
    return {count, 1};
}

/// The matrix knows how its entries are stored, and the question what each step means for its answer. The question
/// calls this again for what a step leaves.
template <class Residues, class Question>
auto descend_modulo(Residues a, const Question& question) {
    const Integer g = a.content();
    if (g == a.modulus()) return question.of_zero(a);
    if (g != 1) {
        a.divide_entries(g);
        return question.after_content(std::move(a), g);
    }
    if (auto step = a.eliminate_units()) return question.after_units(std::move(a), *std::move(step));
    const Integer part = a.missed_part();
    return question.by_parts(std::move(a), part);
}

}  // namespace smith::detail
