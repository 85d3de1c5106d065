// Elimination takes rows in an order of its own, so it shows only the rank of a set of them. That settles the upper
// half if it is full or zero. The lower half goes on as its Schur complement.
#include "lattice/rank_profile.hpp"

#include "arith/elimination.hpp"
#include "arith/pace.hpp"

namespace smith::detail {
namespace {

template <class Word>
Grid<Word> columns_at(View<Word> a, std::span<const std::size_t> cols, Pace pace) {
    Grid<Word> result(a.rows(), cols.size());
    pace.each(a.rows(), a.rows() * cols.size(), [&](std::size_t i) {
        for (std::size_t j = 0; j < cols.size(); ++j) result(i, j) = a(i, cols[j]);
    });
    return result;
}

/// Appends those of a, whose first row has the number `first`.
template <class Word>
void find_independent_rows(Grid<Word> a, std::size_t first, const Zmod<Word>& ring, Indices& found) {
    Context& context = ring.context();
    while (a.rows() != 0 && a.cols() != 0) {
        context.poll();
        const std::size_t half = ceil_div(a.rows(), 2);
        const View<Word> upper = a.view().row_range(0, half);
        const View<Word> lower = a.view().row_range(half, a.rows());
        Grid<Word> solved = columns_at(upper, index_range(0, a.cols()), context);
        const Pivots pivots = exchange_pivots(solved.view(), ring);
        const std::size_t rank = pivots.count;
        const std::span<const std::size_t> cols = pivots.cols;
        if (rank == half) {
            for (std::size_t i = 0; i < half; ++i) found.push_back(first + i);
        } else {
            find_independent_rows(columns_at(upper, cols.first(rank), context), first, ring, found);
        }
        Grid<Word> rest = columns_at(lower, cols.subspan(rank), context);
        if (rank != 0 && !rest.view().empty()) {
            ring.subtract_product(rest.view(), columns_at(lower, cols.first(rank), context).view(),
                                  ring.operand(solved.view().block(0, rank, rank, rest.cols()), Layout::plain));
        }
        a = std::move(rest);
        first += half;
    }
}

}  // namespace

Indices first_independent_rows(const Matrix& a, std::size_t prime, Context& context) {
    const Phase phase(context, "rank profile");
    Indices found;
    with_ring(prime, context,
              [&](const auto& ring) { find_independent_rows(Operand(a, context).residues(ring), 0, ring, found); });
    return found;
}

}  // namespace smith::detail
