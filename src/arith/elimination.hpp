// Elimination of an integer matrix modulo any number.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "arith/operand.hpp"
#include "backend/elimination.hpp"
#include "backend/parallel.hpp"

namespace smith::detail {

/// As for words.
Pivots eliminate(View<Integer> a, const Division& rows, const Zmod<Integer>& ring);
inline Pivots eliminate(View<Integer> a, const Zmod<Integer>& ring) { return eliminate(a, Division(a.rows()), ring); }
Pivots exchange_pivots(View<Integer> a, const Zmod<Integer>& ring);

/// The pivots of a copy of a, modulo a prime up to double_modulus_limit.
Pivots eliminate_modulo(const Operand& a, std::size_t prime, Context& context);

/// Calls body(index) for independent eliminations of these costs, which should fall. Panels keep one thread busy, so
/// whole eliminations go to the threads, but for those that take too long to leave unpolled, or too much memory.
/// Among several ranks they run in order, so that they may be divided.
void for_each_elimination(Context& context, std::span<const Cost> costs, const std::function<void(std::size_t)>& body);

}  // namespace smith::detail
