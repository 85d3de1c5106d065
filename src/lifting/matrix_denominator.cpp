// No row of a nonsingular integer matrix is shorter than 1, so the product of their lengths bounds the determinant and
// the adjugate. Both follow from their residues modulo primes whose product is over twice that.
#include "lifting/matrix_denominator.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <vector>

#include "arith/entries.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/model.hpp"
#include "direct/bareiss.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

namespace smith::detail {
namespace {

constexpr std::size_t prime_bits = 61;

/// FLINT's trees for residues modulo primes of a whole limb. RnsBasis takes quadratic time and memory at this length.
class PrimeTree {
public:
    /// The product of the primes has more than that many bits.
    PrimeTree(std::size_t bits, Context& context) : primes_(bits / prime_bits + 1) {
        // No gap between primes below 2^64 is this wide.
        constexpr ulong spacing = 2048;
        parallel_for(context, primes_.size(), 500 * rate::integer_call,
                     [&](std::size_t k) { primes_[k] = n_nextprime((ulong{1} << prime_bits) + k * spacing, 1); });
        fmpz_comb_init(&tree_, primes_.data(), static_cast<slong>(primes_.size()));
    }
    PrimeTree(const PrimeTree&) = delete;
    PrimeTree& operator=(const PrimeTree&) = delete;
    ~PrimeTree() { fmpz_comb_clear(&tree_); }

    [[nodiscard]] const std::vector<ulong>& primes() const { return primes_; }
    void split(const Integer& x, ulong* residues) const {
        fmpz_multi_mod_ui(residues, raw(x), &tree_, Room(tree_).get());
    }
    [[nodiscard]] Integer join(const ulong* residues) const {
        Integer x;
        fmpz_multi_CRT_ui(raw(x), residues, &tree_, Room(tree_).get(), 1);
        return x;
    }

private:
    class Room {
    public:
        explicit Room(const fmpz_comb_struct& tree) { fmpz_comb_temp_init(&room_, &tree); }
        Room(const Room&) = delete;
        Room& operator=(const Room&) = delete;
        ~Room() { fmpz_comb_temp_clear(&room_); }
        fmpz_comb_temp_struct* get() { return &room_; }

    private:
        fmpz_comb_temp_struct room_{};
    };

    std::vector<ulong> primes_;
    fmpz_comb_struct tree_{};
};

/// Takes [D B] to [I D^-1 B], and returns det D. Returns 0 if a leading minor vanishes.
ulong solve_in_place(View<ulong> both, nmod_t p) {
    ulong determinant = 1;
    for (std::size_t k = 0; k < both.rows(); ++k) {
        if (both(k, k) == 0) return 0;
        const auto width = static_cast<slong>(both.cols() - k);
        determinant = nmod_mul(determinant, both(k, k), p);
        _nmod_vec_scalar_mul_nmod(&both(k, k), &both(k, k), width, n_invmod(both(k, k), p.n), p);
        for (std::size_t i = 0; i < both.rows(); ++i) {
            if (i != k) _nmod_vec_scalar_addmul_nmod(&both(i, k), &both(k, k), width, nmod_neg(both(i, k), p), p);
        }
    }
    return determinant;
}

/// Empty if a prime divides a leading minor.
std::optional<RationalMatrix> by_residues(const Matrix& d, const Indices& columns, std::size_t bits, Context& context) {
    const std::size_t n = d.rows();
    const std::size_t count = columns.size();
    const PrimeTree tree(bits + 1, context);
    const std::size_t primes = tree.primes().size();
    const double conversion = integer_product(bits, bits);
    // Each row has the residues of one number. Those of D give way to those of the adjugate, and the last are det D.
    Grid<ulong> residues(n * n + 1, primes);
    parallel_for(context, n * n, conversion / 4, [&](std::size_t k) { tree.split(d.entries()[k], residues.row(k)); });
    std::atomic<bool> is_solved = true;
    parallel_for(context, primes, 2 * rate::scalar_update * real(n * n * (n + count)), [&](std::size_t t) {
        nmod_t p;
        nmod_init(&p, tree.primes()[t]);
        Grid<ulong> both(n, n + count);
        for (std::size_t k = 0; k < n * n; ++k) both(k / n, k % n) = residues(k, t);
        for (std::size_t j = 0; j < count; ++j) both(columns[j], n + j) = 1;
        const ulong determinant = residues(n * n, t) = solve_in_place(both.view(), p);
        if (determinant == 0) is_solved = false;
        for (std::size_t k = 0; k < n * count; ++k)
            residues(k, t) = nmod_mul(both(k / count, n + k % count), determinant, p);
    });
    if (!is_solved) return std::nullopt;
    Matrix adjugate(n, count);
    parallel_for(context, n * count, 2 * conversion,
                 [&](std::size_t k) { adjugate.entries()[k] = tree.join(residues.row(k)); });
    return in_lowest_terms(std::move(adjugate), tree.join(residues.row(n * n)), context);
}

}  // namespace

std::optional<RationalMatrix> inverse_columns(const Matrix& d, const Indices& columns, Context& context) {
    std::size_t bits = 0;
    for (std::size_t i = 0; i < d.rows(); ++i) bits += max_bit_length(d.row(i)) + ceil_div(std::bit_width(d.rows()), 2);
    constexpr std::size_t least_order = 6;
    if (const std::size_t n = d.rows();
        n >= least_order && real(n * n * n) * real(bits) >= context.tuning.modular_denominator_work) {
        if (std::optional<RationalMatrix> inverse = by_residues(d, columns, bits, context)) return inverse;
    }
    return fraction_free_solve(d, select_columns(Matrix::identity(d.rows()), columns), context);
}

}  // namespace smith::detail
