// Dense matrices that are kept in words narrower than an Integer.
#pragma once

#include <cstdint>
#include <type_traits>
#include <variant>

#include "base/fmpz.hpp"
#include "base/grid.hpp"

namespace smith::detail {

/// No entry in words is the most negative one, so each can be negated.
using NarrowMatrix = std::variant<Matrix, Grid<std::int16_t>, Grid<std::int32_t>>;

/// The value must fit. An Integer that gets a word must be small, as a fresh one is.
template <class Target, class Source>
void set_entry(Target& target, const Source& source) {
    if constexpr (std::is_same_v<Target, Source>) {
        target = source;
    } else if constexpr (std::is_same_v<Target, Integer>) {
        *raw(target) = source;
    } else if constexpr (std::is_same_v<Source, Integer>) {
        target = static_cast<Target>(*raw(source));
    } else {
        target = static_cast<Target>(source);
    }
}

template <class Word>
bool is_zero_entry(const Word& x) {
    if constexpr (std::is_same_v<Word, Integer>) {
        return is_zero(x);
    } else {
        return x == 0;
    }
}

template <class Target, class Source>
void set_entries(Target* target, const Source* source, std::size_t count) {
    for (std::size_t j = 0; j < count; ++j) set_entry(target[j], source[j]);
}

}  // namespace smith::detail
