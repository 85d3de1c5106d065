// The smallest entry reduces its column, and once that is clear its row, until it stands alone.
#include "direct/euclid.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "base/fmpz.hpp"
#include "base/grid.hpp"
#include "groups/chain.hpp"

namespace smith::detail {
namespace {

/// Entries stay within COEFF_MAX, so that neither this nor a negation can overflow.
slong nearest_quotient(slong x, slong pivot) {
    const slong half = std::abs(pivot) / 2;
    return (x + (x < 0 ? -half : half)) / pivot;
}

/// Moves the smallest nonzero entry of the first `rows` x `cols` to the corner. False if there is none.
bool move_smallest_to_corner(View<slong> a, std::size_t rows, std::size_t cols) {
    std::size_t row = 0;
    std::size_t col = 0;
    ulong least = UWORD_MAX;  // of |x| - 1, which wraps to the largest for 0
    for (std::size_t i = 0; i < rows && least != 0; ++i) {
        for (std::size_t j = 0; j < cols; ++j) {
            const ulong size = static_cast<ulong>(std::abs(a(i, j))) - 1;
            if (size >= least) continue;
            least = size;
            row = i;
            col = j;
        }
    }
    if (row != 0) std::swap_ranges(a.row(0), a.row(0) + a.cols(), a.row(row));
    for (std::size_t i = 0; col != 0 && i < a.rows(); ++i) std::swap(a(i, 0), a(i, col));
    return least != UWORD_MAX;
}

/// Leaves the corner alone in its row and column. False on overflow.
bool isolate_corner(View<slong> a) {
    while (true) {
        const slong pivot = a(0, 0);
        bool is_clear = true;
        bool overflows = false;
        for (std::size_t i = 1; i < a.rows(); ++i) {
            const slong quotient = a(i, 0) == 0 ? 0 : nearest_quotient(a(i, 0), pivot);
            for (std::size_t j = 0; quotient != 0 && j < a.cols(); ++j) {
                const __int128_t entry = a(i, j) - __int128_t{quotient} * a(0, j);
                overflows |= entry > COEFF_MAX || entry < COEFF_MIN;
                a(i, j) = static_cast<slong>(entry);
            }
            if (overflows) return false;
            is_clear = is_clear && a(i, 0) == 0;
        }
        if (!is_clear) {
            move_smallest_to_corner(a, a.rows(), 1);
            continue;
        }
        for (std::size_t j = 1; j < a.cols() && std::abs(pivot) != 1; ++j) {
            a(0, j) -= nearest_quotient(a(0, j), pivot) * pivot;
            is_clear = is_clear && a(0, j) == 0;
        }
        if (is_clear) return true;
        move_smallest_to_corner(a, 1, a.cols());
    }
}

}  // namespace

std::optional<SmithForm> euclid_smith_form(const Matrix& a, Context& context) {
    if (!std::all_of(a.entries().begin(), a.entries().end(), is_small)) return std::nullopt;
    std::array<slong, 64> on_stack;
    std::vector<slong> on_heap(a.entries().size() > on_stack.size() ? a.entries().size() : 0);
    View<slong> rest(on_heap.empty() ? on_stack.data() : on_heap.data(), a.rows(), a.cols(), a.cols());
    std::transform(a.entries().begin(), a.entries().end(), rest.row(0), [](const Integer& x) { return *raw(x); });
    SmithForm form{a.rows(), a.cols(), 0, {}};
    while (!rest.empty() && move_smallest_to_corner(rest, rest.rows(), rest.cols())) {
        if (!isolate_corner(rest)) return std::nullopt;
        if (const slong pivot = std::abs(rest(0, 0)); pivot != 1) form.torsion.emplace_back(pivot);
        ++form.rank;
        if (rest.rows() == 1) break;
        rest = rest.block(1, 1, rest.rows() - 1, rest.cols() - 1);
    }
    form.torsion = divisibility_chain(std::move(form.torsion), context);
    return form;
}

}  // namespace smith::detail
