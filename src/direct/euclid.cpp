#include "direct/euclid.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "base/fmpz.hpp"
#include "direct/diagonalise.hpp"
#include "groups/chain.hpp"

namespace smith::detail {
namespace {

/// The integers within COEFF_MAX, where neither a quotient nor a negation can overflow.
struct WordIntegers {
    using Element = slong;

    /// This wraps to the largest for 0.
    static ulong size(slong x) { return static_cast<ulong>(std::abs(x)) - 1; }

    static slong quotient(slong x, slong y) {
        const slong half = std::abs(y) / 2;
        return (x + (x < 0 ? -half : half)) / y;
    }

    static bool subtract_product(slong& x, slong q, slong y) {
        const __int128_t result = x - __int128_t{q} * y;
        x = static_cast<slong>(result);
        return result <= COEFF_MAX && result >= COEFF_MIN;
    }
};

}  // namespace

std::optional<SmithForm> euclid_smith_form(const Matrix& a, Context& context) {
    if (!std::all_of(a.entries().begin(), a.entries().end(), is_small)) return std::nullopt;
    std::array<slong, 64> on_stack;
    std::vector<slong> on_heap(a.entries().size() > on_stack.size() ? a.entries().size() : 0);
    const View<slong> words(on_heap.empty() ? on_stack.data() : on_heap.data(), a.rows(), a.cols(), a.cols());
    std::transform(a.entries().begin(), a.entries().end(), words.row(0), [](const Integer& x) { return *raw(x); });
    const WordIntegers integers;
    const std::optional<std::size_t> rank = Diagonaliser(words, a.rows(), a.cols(), integers).run();
    if (!rank) return std::nullopt;
    SmithForm form{a.rows(), a.cols(), *rank, {}};
    for (std::size_t k = 0; k < form.rank; ++k) {
        if (const slong pivot = std::abs(words(k, k)); pivot != 1) form.torsion.emplace_back(pivot);
    }
    form.torsion = divisibility_chain(std::move(form.torsion), context);
    return form;
}

}  // namespace smith::detail
