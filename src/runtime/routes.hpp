// The alternatives among which the planner chooses, and the turns that a run can take, as types that tests can count.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace smith::detail {

/// Alternatives stand together. docs/algorithms.md has a diagram.
enum class Route : std::uint8_t {
    // How to start on a matrix.
    sparse_elimination,
    dense,
    // How to start on a sparse block; elimination by rounds is the alternative.
    sweep,
    // Whether a large sparse block is eliminated over Z, modulo a prime, or not at all.
    integer_core,
    modular_core,
    iteration,
    // Whether only a sample of the rows that a sweep leaves is stored; storing all is the alternative.
    withheld_rows,
    // Whether a tall core stays in the array that elimination has left it in.
    tall_array,
    stored_core,
    // Whether a few long lines of a dense matrix stay out of its elimination.
    long_border,
    no_border,
    // How to solve with a dense matrix.
    fraction_free,
    digit_lifting,
    residue_lifting,
    // How to prove that the rank of a block is that of the matrix.
    border_solutions,
    pairing,
    // How to find more factors of a nonsingular matrix, or to show that there are no more.
    batch,
    deflated_batch,
    tail,
    more_primes,
    conditioning,
    inverse,
    // How to get from the group of a block to the torsion of the matrix.
    whole_elimination,
    border_denominators,
    compression,
    count,
};

enum class Event : std::uint8_t {
    lifted_digit,
    digits_shed,
    digits_recalled,
    guess_rejected,
    cramer_bound_reached,
    relations_held,
    relations_mended,
    relations_failed,
    conditioning_restarted,
    inverse_failed,
    published_method_abandoned,
    gave_way,
    bound_from_origin,
    sample_grew,
    count,
};

/// A value for each enumerator.
template <class Key, class Value>
class EnumMap {
public:
    Value& operator[](Key key) { return values_[static_cast<std::size_t>(key)]; }
    const Value& operator[](Key key) const { return values_[static_cast<std::size_t>(key)]; }

private:
    std::array<Value, static_cast<std::size_t>(Key::count)> values_{};
};

/// How often a call was offered each route, took it, and met each event.
struct Tally {
    EnumMap<Route, std::uint32_t> offers;
    EnumMap<Route, std::uint32_t> routes;
    EnumMap<Event, std::uint32_t> events;
};

}  // namespace smith::detail
