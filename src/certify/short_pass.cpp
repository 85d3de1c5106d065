// T is a multiple of R^-T in each row, rounded, for a Cholesky factor R of A A^T. It is made a band of rows at a time,
// and only B = T A is kept, which is exact. Nothing about R is trusted: T is triangular with powers of two on its
// diagonal, so a bound for B is one for A. docs/proofs.md has the limits that keep B exact.
#include "certify/short_pass.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "backend/cholesky.hpp"
#include "backend/parallel.hpp"
#include "base/assert.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t pass_band = 384;
/// An entry of T is two symmetric digits in this base.
constexpr double weight_base = 0x1p14;
constexpr double largest_weight = weight_base * weight_base / 2;
/// Of the sizes in a row of T. Times an entry of A it leaves room for the lower digits.
constexpr double largest_weight_sum = 0x1p36;

/// The rows of R^-T.
class InverseFactor {
public:
    InverseFactor(const Operand& a, Context& context)
        : context_(context), r_(gram_matrix(a.shorts(), Division(a.rows()), a.largest_short(), context)) {
        const std::size_t n = a.rows();
        // Just enough of a shift to keep the pivots positive as a rule.
        const double shift = 8 * real(n + 16) * roundoff;
        double sum = 0;
        for (std::size_t i = 0; i < n; ++i) {
            lengths_.push_back(std::sqrt(sum += r_(i, i)));
            r_(i, i) *= 1 + shift;
        }
        cholesky(r_.view(), shift / 4, context);
        for (std::size_t top = 0; top < n; top += pass_band) {
            const std::size_t count = std::min(pass_band, n - top);
            invert_transpose(r_.view().block(top, top, count, count), squares_.emplace_back(count, count).view(),
                             context);
        }
    }

    /// Of the determinant of R.
    [[nodiscard]] double bits() const {
        double sum = 0;
        for (std::size_t i = 0; i < r_.rows(); ++i) sum += std::log2(r_(i, i));
        return sum;
    }

    /// Of the rows of A up to this one together.
    [[nodiscard]] double length_up_to(std::size_t i) const { return lengths_[i]; }

    /// The band from this row on, up to its diagonal.
    [[nodiscard]] Grid<double> band(std::size_t top) const {
        const std::size_t count = squares_[top / pass_band].rows();
        Grid<double> rows(count, top + count);
        for (std::size_t i = 0; i < count; ++i) rows(i, top + i) = 1;
        for (std::size_t k = top / pass_band + 1; k-- > 0;) {
            const std::size_t left = k * pass_band;
            const View<double> part = rows.view().col_range(left, left + squares_[k].rows());
            const Grid<double> sides(part);
            for (std::size_t i = 0; i < count; ++i) std::fill_n(part.row(i), part.cols(), 0);
            add_real_product(part, 1, sides.view(), squares_[k].view(), Transposed::neither, context_);
            add_real_product(rows.view().col_range(0, left), -1, part, r_.view().block(0, left, left, part.cols()),
                             Transposed::right, context_);
        }
        return rows;
    }

private:
    Context& context_;
    Grid<double> r_;
    /// The inverses of the transposed squares on the diagonal.
    std::vector<Grid<double>> squares_;
    std::vector<double> lengths_;
};

/// What the proof needs of a row of T.
struct WeightRow {
    int diagonal_bits;
    double square;
};

/// Scales and rounds a row of R^-T that ends with its diagonal. One that cannot be used becomes a unit vector.
WeightRow round_to_digits(std::span<const double> row, double length, Short* high, Short* low) {
    double sum = 0;
    double largest = 0;
    for (const double x : row) {
        sum += std::abs(x);
        largest = std::max(largest, std::abs(x));
    }
    // Rounding adds a vector of about a third of that length, which the result has to outweigh a few times.
    const double wanted = std::min({8 * length, (largest_weight - 1) / largest, largest_weight_sum / 2 / sum});
    const bool is_usable = std::isfinite(sum) && wanted * row.back() >= 1;
    WeightRow result{is_usable ? std::ilogb(wanted * row.back()) : 0, 0};
    const double diagonal = std::ldexp(1, result.diagonal_bits);
    const double scale = diagonal / row.back();
    sum = largest = 0;
    for (std::size_t j = 0; j < row.size(); ++j) {
        const double weight = j + 1 == row.size() ? diagonal : is_usable ? std::nearbyint(row[j] * scale) : 0;
        const double upper = std::nearbyint(weight / weight_base);
        high[j] = static_cast<Short>(upper);
        low[j] = static_cast<Short>(weight - upper * weight_base);
        sum += std::abs(weight);
        largest = std::max(largest, std::abs(weight));
        result.square += weight * weight;
    }
    require_sound_arithmetic(sum <= largest_weight_sum && largest <= largest_weight,
                             "the weights of a conditioning pass are out of their range");
    return result;
}

/// The held rows of B, each scaled to a largest entry in [1/2, 1).
struct PassedRows {
    Grid<double> b;
    /// |det A| = 2^(their sum) |det B|
    std::vector<slong> determinant_bits;
    /// Of the rows of T, with the same scaling.
    std::vector<double> squares;
};

std::optional<PassedRows> pass_rows(const Operand& a, const Division& dealt, double most_bits, Context& context) {
    const std::size_t n = a.rows();
    const InverseFactor factor(a, context);
    if (!dealt.all_agree(factor.bits() <= most_bits)) return std::nullopt;
    const Packed<Short> packed(a.shorts(), Layout::plain, context);
    PassedRows result{{dealt.held(), n}, std::vector<slong>(n), std::vector<double>(n)};
    for (std::size_t top = 0; top < n; top += pass_band) {
        context.poll(std::pow(real(top) / real(n), 2) / 2);
        if (!dealt.holds(top)) continue;
        const Grid<double> rows = factor.band(top);
        Grid<Short> high(rows.rows(), rows.cols());
        Grid<Short> low(rows.rows(), rows.cols());
        std::vector<WeightRow> weights(rows.rows());
        parallel_for(context, rows.rows(), 3 * rate::scalar_update * real(rows.cols()), [&](std::size_t i) {
            weights[i] =
                round_to_digits({rows.row(i), top + i + 1}, factor.length_up_to(top + i), high.row(i), low.row(i));
        });
        const View<double> b = result.b.view().block(dealt.place(top), 0, rows.rows(), n);
        const double largest_term = weight_base / 2 * a.largest_short();
        packed.add_product(b, 1, low.view(), largest_term, context);
        packed.add_product(b, weight_base, high.view(), largest_term, context);
        parallel_for(context, b.rows(), 4 * rate::word_pass * real(n), [&](std::size_t i) {
            double largest = 1;
            for (const double x : std::span(b.row(i), n)) largest = std::max(largest, std::abs(x));
            const int bits = std::ilogb(largest) + 1;
            const double scale = std::ldexp(1, -bits);
            for (double& x : std::span(b.row(i), n)) x *= scale;
            result.determinant_bits[top + i] = bits - weights[i].diagonal_bits;
            result.squares[top + i] = weights[i].square * scale * scale;
        });
    }
    dealt.join(std::span(result.determinant_bits), std::plus());
    dealt.join(std::span(result.squares), std::plus());
    return result;
}

}  // namespace

std::optional<DeterminantBound> bound_after_short_pass(const Operand& a, double determinant_bits, double bound_bits,
                                                       Context& context) {
    const double n = real(a.rows());
    const Division dealt = a.division().of(a.rows(), pass_band);
    context.require_memory(n * n * (6 + sizeof(double) / real(dealt.holders())), "conditioning");
    // The smaller shift here takes a few bits off the gap for each small singular value. Where that leaves most of the
    // gap, they lie too deep for one pass.
    constexpr double most_share_left = 0.65;
    const double most_bits = determinant_bits + most_share_left * (bound_bits - determinant_bits);
    std::optional<PassedRows> passed = a.is_divided() ? pass_rows(a.undivided(context), dealt, most_bits, context)
                                                      : pass_rows(a, dealt, most_bits, context);
    if (!passed) return std::nullopt;
    context.record_step([] { return "conditioning in 1 pass of shorts"; });
    PassedRows& rows = *passed;
    Grid<double> h = gram_matrix(std::exchange(rows.b, {}).view(), dealt, context);
    const slong exponent = std::reduce(rows.determinant_bits.begin(), rows.determinant_bits.end());
    DeterminantBound bound = bound_from_gram(std::move(h), gram_rows(dealt), n + 4, exponent, context);
    // A^-1 = B^-1 T, and the 2-norm of T is at most the root of its sum of squares, whose errors the last bit covers.
    bound.inverse_bits += std::ilogb(std::accumulate(rows.squares.begin(), rows.squares.end(), 0.0)) / 2 + 2;
    return bound;
}

}  // namespace smith::detail
