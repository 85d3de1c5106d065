// Multipliers by Euclid's algorithm, which the Diagonaliser runs on [A I; I 0]. The inverses follow its steps.
#include "base/polynomials.hpp"
#include "direct/diagonalise.hpp"
#include "polynomial/polynomial.hpp"

namespace smith::detail {
namespace {

PolynomialMatrix polynomial_identity(std::size_t order) {
    PolynomialMatrix identity(order, order);
    for (std::size_t i = 0; i < order; ++i) identity(i, i) = 1;
    return identity;
}

std::span<Polynomial> line_of(PolynomialMatrix& a, std::size_t i) {
    return i < a.rows() ? a.entries().subspan(i * a.cols(), a.cols()) : std::span<Polynomial>();
}

class MultiplierSearch {
public:
    MultiplierSearch(const PolynomialMatrix& a, const PolynomialDomain& domain, Multipliers wanted, Context& context)
        : rows_(a.rows()), cols_(a.cols()), domain_(domain), wanted_(wanted), context_(context) {
        const std::size_t height = rows_ + (wanted.V ? cols_ : 0), width = cols_ + (wanted.U ? rows_ : 0);
        const std::size_t left = wanted.Uinv ? rows_ : 0, right = wanted.Vinv ? cols_ : 0;
        const auto area = [](std::size_t m, std::size_t n) { return static_cast<double>(m) * static_cast<double>(n); };
        held_ = context.reserve(stored_bytes(a.entries()) +
                                    (area(height, width) + area(left, left) + area(right, right)) * sizeof(Polynomial),
                                "the multipliers");
        all_ = PolynomialMatrix(height, width);
        for (std::size_t k = 0; k < a.entries().size(); ++k) all_(k / cols_, k % cols_) = a.entries()[k];
        for (std::size_t i = 0; wanted.U && i < rows_; ++i) all_(i, cols_ + i) = 1;
        for (std::size_t j = 0; wanted.V && j < cols_; ++j) all_(rows_ + j, j) = 1;
        u_inverse_columns_ = polynomial_identity(left);
        v_inverse_ = polynomial_identity(right);
    }

    PolynomialTransform run() && {
        for (std::size_t i = 0; i < rows_; ++i) make_primitive(i);
        const std::size_t rank = Diagonaliser(view(all_), rows_, cols_, domain_, Watcher{*this}).run().value();
        for (std::size_t i = 0; i < rank; ++i) {
            for (std::size_t j = i + 1; j < rank && domain_.size(all_(i, i)) != 0; ++j) {
                if (!domain_.divides(all_(i, i), all_(j, j))) replace_by_gcd_and_lcm(i, j);
            }
            divide_row(i, domain_.unit_of(all_(i, i)));
        }
        PolynomialTransform result;
        for (std::size_t i = 0; i < std::min(rows_, cols_); ++i) result.S.push_back(std::move(all_(i, i)));
        if (wanted_.U) result.U = take_square(0, cols_, rows_);
        if (wanted_.V) result.V = take_square(rows_, 0, cols_);
        if (wanted_.Uinv) result.Uinv = u_inverse_columns_.transposed();
        if (wanted_.Vinv) result.Vinv = std::move(v_inverse_);
        return result;
    }

private:
    struct Watcher {
        static constexpr bool has_burden = true;
        MultiplierSearch& search;

        /// A pivot passes its degree on to every row that it reduces.
        [[nodiscard]] std::size_t burden(std::size_t i) const {
            std::size_t terms = 0;
            for (const Polynomial& f : line_of(search.all_, i).first(search.cols_)) terms += f.numerators().size();
            return terms;
        }
        void moved(std::size_t corner, std::size_t i, std::size_t j) const {
            if (i != corner)
                std::ranges::swap_ranges(line_of(search.u_inverse_columns_, corner),
                                         line_of(search.u_inverse_columns_, i));
            if (j != corner)
                std::ranges::swap_ranges(line_of(search.v_inverse_, corner), line_of(search.v_inverse_, j));
        }
        void reduced_row(std::size_t corner, std::size_t i, const Polynomial& q) const {
            search.add_multiple(search.u_inverse_columns_, corner, q, i);
            search.make_primitive(i);
            search.keep_count();
        }
        void reduced_column(std::size_t corner, std::size_t j, const Polynomial& q) const {
            search.add_multiple(search.v_inverse_, corner, q, j);
            search.keep_count();
        }
    };

    void add_multiple(PolynomialMatrix& a, std::size_t target, const Polynomial& q, std::size_t source) const {
        const Polynomial negated = domain_.negative(q);
        for (std::size_t k = 0; k < a.cols(); ++k) domain_.subtract_product(a(target, k), negated, a(source, k));
    }

    /// Over Q this keeps the coefficients as short as minors are.
    void make_primitive(std::size_t i) { divide_row(i, domain_.content(line_of(all_, i).first(cols_))); }

    void divide_row(std::size_t i, const Polynomial& unit) {
        if (unit == 1) return;
        const Polynomial inverse = domain_.inverse(unit);
        for (Polynomial& f : line_of(all_, i)) f = domain_.product(f, inverse);
        for (Polynomial& f : line_of(u_inverse_columns_, i)) f = domain_.product(f, unit);
    }

    /// With s a + t b = g, [s t; -b/g a/g] diag(a, b) [1 -t b/g; 1 s a/g] = diag(g, a b / g).
    void replace_by_gcd_and_lcm(std::size_t i, std::size_t j) {
        const auto [g, s, t] = domain_.bezout(all_(i, i), all_(j, j));
        const Polynomial a = domain_.quotient(all_(i, i), g), b = domain_.quotient(all_(j, j), g);
        const Polynomial sa = domain_.product(s, a), tb = domain_.product(t, b);
        const auto mix = [&](Polynomial& x, Polynomial& y, const std::array<Polynomial, 4>& by) {
            Polynomial first = domain_.element(domain_.product(by[0], x) + domain_.product(by[1], y));
            y = domain_.element(domain_.product(by[2], x) + domain_.product(by[3], y));
            x = std::move(first);
        };
        const auto mix_rows = [&](PolynomialMatrix& m, const std::array<Polynomial, 4>& by) {
            for (std::size_t k = 0; k < m.cols(); ++k) mix(m(i, k), m(j, k), by);
        };
        mix_rows(all_, {s, t, domain_.negative(b), a});
        const std::array<Polynomial, 4> on_columns{1, 1, domain_.negative(tb), sa};
        for (std::size_t k = 0; k < all_.rows(); ++k) mix(all_(k, i), all_(k, j), on_columns);
        mix_rows(u_inverse_columns_, {a, b, domain_.negative(t), s});
        mix_rows(v_inverse_, {sa, tb, domain_.negative(1), 1});
        keep_count();
    }

    /// After a step on one line. A count takes about as long as such a step on each.
    void keep_count() {
        context_.poll();
        if (++steps_ % (4 * (rows_ + cols_)) != 0) return;
        held_.resize(0);
        held_ = context_.reserve(stored_bytes(all_.entries()) + stored_bytes(u_inverse_columns_.entries()) +
                                     stored_bytes(v_inverse_.entries()),
                                 "the multipliers");
    }

    PolynomialMatrix take_square(std::size_t top, std::size_t left, std::size_t order) {
        PolynomialMatrix block(order, order);
        for (std::size_t k = 0; k < order * order; ++k)
            block.entries()[k] = std::move(all_(top + k / order, left + k % order));
        return block;
    }

    std::size_t rows_, cols_;
    const PolynomialDomain& domain_;
    Multipliers wanted_;
    Context& context_;
    /// Those that are not wanted are empty.
    PolynomialMatrix all_, u_inverse_columns_, v_inverse_;
    std::size_t steps_ = 0;
    Reservation held_;
};

/// A V S^-1, for an A whose rows are independent.
PolynomialMatrix left_inverse_from(const PolynomialMatrix& a, const PolynomialMatrix& v, std::span<const Polynomial> s,
                                   const PolynomialDomain& domain, Context& context) {
    PolynomialMatrix inverse(a.rows(), a.rows());
    const Reservation held = context.reserve(2 * stored_bytes(v.entries()), "the multipliers");
    PolynomialMatrix columns = v.transposed();
    for (std::size_t j = 0; j < a.rows(); ++j) {
        // With no denominators, the sums need no gcds.
        const Polynomial content = domain.content(line_of(columns, j));
        for (Polynomial& f : line_of(columns, j)) f = domain.quotient(f, content);
        for (std::size_t i = 0; i < a.rows(); ++i) {
            Polynomial negated;
            for (std::size_t k = 0; k < a.cols(); ++k) domain.subtract_product(negated, a(i, k), columns(j, k));
            inverse(i, j) = domain.product(domain.quotient(negated, s[j]), domain.negative(content));
            context.poll();
        }
    }
    return inverse;
}

}  // namespace

PolynomialTransform polynomial_transform(const PolynomialMatrix& a, const PolynomialDomain& domain, Multipliers wanted,
                                         Context& context) {
    const Phase phase(context, "multipliers");
    context.record_proof("exact elimination");
    // Over Q, following the steps costs Uinv many times what V does.
    const bool derives_inverse =
        wanted.Uinv && domain.characteristic() == 0 && polynomial_rank(a, domain, context) == a.rows();
    if (!derives_inverse) return MultiplierSearch(a, domain, wanted, context).run();
    PolynomialTransform t = MultiplierSearch(a, domain, {wanted.U, true, false, wanted.Vinv}, context).run();
    t.Uinv = left_inverse_from(a, t.V.value(), t.S, domain, context);
    if (!wanted.V) t.V.reset();
    return t;
}

PolynomialMatrix polynomial_kernel(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context) {
    PolynomialTransform t = polynomial_transform(a, domain, {.V = true}, context);
    const auto rank = static_cast<std::size_t>(std::ranges::find(t.S, Polynomial()) - t.S.begin());
    PolynomialMatrix basis(a.cols(), a.cols() - rank);
    for (std::size_t i = 0; i < basis.rows(); ++i)
        std::ranges::move(line_of(t.V.value(), i).subspan(rank), line_of(basis, i).begin());
    return basis;
}

}  // namespace smith::detail
