// With B = A^-1 mod X:  R_0 = (I - A B) / X,  M_k = B R_k^2 mod X,  R_(k+1) = (R_k^2 - A M_k) / X.
//
// X >= 3.61 n^2 |A| keeps |R| below (0.5998 + e) n |A| when |M| <= (1/2 + e) X, so M may be whichever representative
// the base conversion gives. Y >= 3 n |A| makes the conversion of R exact.
#include "lifting/double_plus_one.hpp"

#include <algorithm>

#include "arith/elimination.hpp"
#include "backend/parallel.hpp"
#include "base/primes.hpp"
#include "lifting/digits.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// At least |A|, and at least 1. Exact for short entries, where one bit can decide the number of primes.
Integer norm_bound(const Operand& a) {
    if (a.bits() > 60) return power(2, a.bits());
    slong largest = 1;
    std::vector<Integer> room;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (const Integer& entry : a.entries().own_row(i, room)) largest = std::max(largest, std::abs(*raw(entry)));
    }
    return largest;
}

[[noreturn]] void throw_out_of_primes() {
    throw ResourceError("the entries are too long for the paper's method: there are not enough word-size primes");
}

std::vector<std::size_t> residue_primes(const Operand& a, std::size_t below) {
    std::vector<std::size_t> primes = RnsBasis::consecutive_primes(below, norm_bound(a) * 3 * a.rows());
    if (primes.empty()) throw_out_of_primes();
    return primes;
}

}  // namespace

std::unique_ptr<HighOrderResidue> HighOrderResidue::start(const Operand& a, OnBadPrime policy, Context& context) {
    const std::size_t n = a.rows();
    const Integer least = std::max<Integer>(10000, norm_bound(a) * n * n * 361 / 100 + 1);
    const auto matrices = static_cast<double>(5 * ceil_div(bit_length(least), 21));
    context.require_memory(matrices * static_cast<double>(n * n * sizeof(double)), "double-plus-one lifting");
    std::vector<std::size_t> primes;
    RnsMatrix inverse;
    std::size_t p = exact_modulus_bound(n);
    for (Integer x = 1; x < least;) {
        p = previous_prime(p);
        if (p < 3) throw_out_of_primes();
        const Zmod<double> ring(p, context);
        Grid<double> residues = a.residues(ring);
        if (invert(residues, ring).count == n) {
            primes.push_back(p);
            inverse.push_back(std::move(residues));
            x *= p;
        } else if (policy == OnBadPrime::give_up) {
            return nullptr;
        }
        context.poll();
    }
    return std::make_unique<HighOrderResidue>(a, primes, std::move(inverse), context);
}

HighOrderResidue::HighOrderResidue(const Operand& a, const std::vector<std::size_t>& x_primes, RnsMatrix inverse,
                                   Context& context)
    : context_(context),
      n_(a.rows()),
      x_(x_primes, context),
      y_(residue_primes(a, x_primes.back()), context),
      x_to_y_(x_, y_, context),
      y_to_x_(y_, x_, context),
      inverse_in_x_(std::move(inverse)),
      a_in_y_(y_.to_residues(a.whole(context).own(), context)),
      residue_in_y_(y_.zeros(n_, n_)) {
    for (Grid<double>& identity : residue_in_y_) {
        for (std::size_t i = 0; i < n_; ++i) identity(i, i) = 1;
    }
    correct(x_to_y_(inverse_in_x_, context_));
}

void HighOrderResidue::step() {
    const auto product = [&](const RnsBasis& basis, const RnsMatrix& left, const RnsMatrix& right) {
        RnsMatrix result = basis.zeros(n_, n_);
        basis.add_product(result, 1, left, right, context_);
        return result;
    };
    // Each assignment frees what the next product no longer needs.
    RnsMatrix m = y_to_x_(residue_in_y_, context_);
    m = product(x_, m, m);
    m = product(x_, inverse_in_x_, m);
    m = x_to_y_(m, context_);
    residue_in_y_ = product(y_, residue_in_y_, residue_in_y_);
    correct(m);
    exponent_ = 2 * exponent_ + 1;
    context_.poll();
}

void HighOrderResidue::correct(const RnsMatrix& m) {
    y_.add_product(residue_in_y_, -1, a_in_y_, m, context_);
    const RowOperations row_operations(context_);
    for (std::size_t k = 0; k < y_.size(); ++k) {
        const Modulus p = y_.modulus(k);
        const double factor = y_.residue(inverse_mod(base(), static_cast<std::size_t>(p.value)), k);
        parallel_for(context_, n_, 0.5 * static_cast<double>(n_), [&](std::size_t i) {
            row_operations.combine(residue_in_y_[k].row(i), residue_in_y_[k].row(i), n_, 0.0, factor, p);
        });
    }
}

bool HighOrderResidue::is_zero() const {
    return std::all_of(residue_in_y_.begin(), residue_in_y_.end(),
                       [](const Grid<double>& residues) { return significant_rows(residues.view()) == 0; });
}

Matrix HighOrderResidue::residue() const { return y_.to_integers(residue_in_y_, context_); }

bool HighOrderResidue::exceeds(std::size_t power, std::size_t bits) const {
    return power * (bit_length(base()) - 1) > bits;
}

std::size_t cofactor_bits(const Operand& a) {
    // |minor|^2 <= (n |A|^2)^(n - 1)
    const std::size_t n = a.rows();
    return n <= 1 ? 1 : (n - 1) * a.bits() + bit_length(power(n, n - 1)) / 2 + 1;
}

}  // namespace smith::detail
