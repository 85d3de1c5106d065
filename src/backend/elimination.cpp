#include "backend/elimination.hpp"

#include <algorithm>

#include "backend/eliminator.hpp"

namespace smith::detail {

template <class Word>
Pivots eliminate(View<Word> a, const Division& rows, const Zmod<Word>& ring) {
    return Eliminator<Word>(a, rows, ring, Leaves::complement).run();
}

template <class Word>
Pivots find_pivots(Grid<Word> a, const Division& rows, const Zmod<Word>& ring) {
    return Eliminator<Word>(a.view(), rows, ring, Leaves::nothing).run();
}

template <class Word>
Pivots exchange_pivots(View<Word> a, const Division& rows, const Zmod<Word>& ring) {
    return Eliminator<Word>(a, rows, ring, Leaves::inverse).run();
}

template <class Word>
Pivots invert(Grid<Word>& a, const Division& rows, const Zmod<Word>& ring) {
    const std::size_t n = rows.count();
    Pivots pivots = Eliminator<Word>(a.view(), rows, ring, Leaves::inverse).run();
    if (pivots.count != n) return pivots;
    // Modulo a prime every row of a nonsingular matrix gives a pivot in its turn, so only columns have moved.
    Indices places = pivots.cols;
    Swaps swaps;
    for (std::size_t i = 0; i < n; ++i) {
        for (; places[i] != i; std::swap(places[i], places[places[i]])) swaps.emplace_back(i, places[i]);
    }
    rows.swap_rows(a.view(), swaps);
    return pivots;
}

template Pivots eliminate(View<Short>, const Division&, const Zmod<Short>&);
template Pivots eliminate(View<double>, const Division&, const Zmod<double>&);
template Pivots eliminate(View<Long>, const Division&, const Zmod<Long>&);
template Pivots find_pivots(Grid<Short>, const Division&, const Zmod<Short>&);
template Pivots find_pivots(Grid<double>, const Division&, const Zmod<double>&);
template Pivots exchange_pivots(View<Short>, const Division&, const Zmod<Short>&);
template Pivots exchange_pivots(View<double>, const Division&, const Zmod<double>&);
template Pivots exchange_pivots(View<Long>, const Division&, const Zmod<Long>&);
template Pivots invert(Grid<Short>&, const Division&, const Zmod<Short>&);
template Pivots invert(Grid<double>&, const Division&, const Zmod<double>&);

}  // namespace smith::detail
