#include "backend/elimination.hpp"

#include <algorithm>

#include "backend/eliminator.hpp"

namespace smith::detail {

template <class Word>
Pivots eliminate(View<Word> a, const Ring<Word>& ring) {
    return Eliminator<Word>(a, ring, false).run();
}

template <class Word>
Pivots exchange_pivots(View<Word> a, const Ring<Word>& ring) {
    return Eliminator<Word>(a, ring, true).run();
}

template <class Word>
Pivots invert(Grid<Word>& a, const Ring<Word>& ring) {
    const std::size_t n = a.rows();
    Pivots pivots = exchange_pivots(a.view(), ring);
    // Modulo a prime every row of a nonsingular matrix gives a pivot in its turn, so only columns have moved.
    if (pivots.count != n || std::is_sorted(pivots.cols.begin(), pivots.cols.end())) return pivots;
    Indices places = pivots.cols;
    for (std::size_t i = 0; i < n; ++i) {
        while (places[i] != i) {
            std::swap_ranges(a.row(i), a.row(i) + n, a.row(places[i]));
            std::swap(places[i], places[places[i]]);
        }
    }
    return pivots;
}

template Pivots eliminate(View<Short>, const Ring<Short>&);
template Pivots eliminate(View<double>, const Ring<double>&);
template Pivots eliminate(View<Long>, const Ring<Long>&);
template Pivots exchange_pivots(View<Short>, const Ring<Short>&);
template Pivots exchange_pivots(View<double>, const Ring<double>&);
template Pivots exchange_pivots(View<Long>, const Ring<Long>&);
template Pivots invert(Grid<Short>&, const Ring<Short>&);
template Pivots invert(Grid<double>&, const Ring<double>&);

}  // namespace smith::detail
