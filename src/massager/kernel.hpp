// The kernel of a matrix of residues.
#pragma once

#include "arith/ring.hpp"
#include "groups/basis.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

/// A basis of {x : A x = 0 mod m} / m. Overwrites a.
///
/// Modulo a power of a prime each witness is one column, and is none of the first k if the leading k x k block is a
/// unit.
template <class Word>
Basis kernel_by_elimination(View<Word> a, const Division& rows, const Zmod<Word>& ring, bool with_vectors);
template <class Word>
Basis kernel_by_elimination(View<Word> a, const Zmod<Word>& ring, bool with_vectors) {
    return kernel_by_elimination(a, Division(a.rows()), ring, with_vectors);
}

}  // namespace smith::detail
