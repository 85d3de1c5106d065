// X T = B by substitution: X_j = (B_j - sum_(l<j) X_l T_lj) / T_jj for the columns in turn.
// Halving the range of columns turns nearly all of the sum into matrix products.
#include "lattice/triangular.hpp"

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"

namespace smith::detail {
namespace {

class Substitution {
public:
    /// x holds the stored columns of B, less the terms of the other columns, and ends as those of X.
    Substitution(Matrix& x, const Triangular& t, std::span<const Integer> moduli, Context& context)
        : x_(x), t_(t), moduli_(moduli), context_(context), heights_(x.cols()) {
        std::size_t height = 0;
        for (std::size_t j = 0; j < x.cols(); ++j) {
            std::size_t last = x.rows();
            while (last > height && is_zero(x(last - 1, j))) --last;
            heights_[j] = height = last;
        }
    }

    void solve(std::size_t begin, std::size_t end) {
        if (end - begin <= context_.tuning.substitution_columns) {
            if (begin != end) solve_directly(begin, end);
            return;
        }
        const std::size_t middle = begin + (end - begin) / 2;
        solve(begin, middle);
        // A product costs what the longest entry of each row costs, so the few long columns go apart.
        Indices short_columns;
        Indices long_columns;
        for (std::size_t l = begin; l < middle; ++l) (is_long(l) ? long_columns : short_columns).push_back(l);
        subtract_product(short_columns, middle, end);
        subtract_product(long_columns, middle, end);
        solve(middle, end);
    }

private:
    [[nodiscard]] bool is_long(std::size_t j) const {
        for (std::size_t i = 0; i < heights_[j]; i += 1 + heights_[j] / 8) {
            if (bit_length(x_(i, j)) > 20) return true;
        }
        return false;
    }

    void subtract_product(const Indices& solved, std::size_t begin, std::size_t end) {
        if (solved.empty()) return;
        const std::size_t height = heights_[solved.back()];
        Indices rows;
        for (const std::size_t l : solved) rows.push_back(t_.pivots[l]);
        Matrix update = multiply(submatrix(x_, index_range(0, height), solved),
                                 submatrix(t_.columns, rows, index_range(begin, end)), context_);
        parallel_for(context_, height, 10 * static_cast<double>(update.cols()), [&](std::size_t i) {
            for (std::size_t j = begin; j < end; ++j) x_(i, j) -= std::exchange(update(i, j - begin), 0);
        });
    }

    void solve_directly(std::size_t begin, std::size_t end) {
        const Matrix weights =
            transpose(submatrix(t_.columns, std::span(t_.pivots).subspan(begin, end - begin), index_range(begin, end)));
        const double limbs = 1 + static_cast<double>(max_bit_length(weights.entries())) / 64;
        const double row_cost = static_cast<double>(weights.entries().size()) * limbs * limbs;
        parallel_for(context_, heights_[end - 1], 2 * row_cost, [&](std::size_t i) {
            const std::span<Integer> row = x_.row(i).subspan(begin, end - begin);
            for (std::size_t j = 0; j < row.size(); ++j) {
                subtract_dot(row[j], row.first(j), weights.row(j));
                if (is_zero(row[j])) continue;
                if (!moduli_.empty() && i != t_.pivots[begin + j]) reduce(row[j], moduli_[begin + j]);
                if (weights(j, j) != 1) fmpz_divexact(raw(row[j]), raw(row[j]), raw(weights(j, j)));
            }
        });
    }

    static void subtract_dot(Integer& sum, std::span<const Integer> x, std::span<const Integer> y) {
        constexpr slong limit = slong{1} << 26;
        slong short_terms = 0;
        for (std::size_t l = 0; l < x.size(); ++l) {
            const slong u = *raw(x[l]);
            const slong v = *raw(y[l]);
            if (u < limit && u > -limit && v < limit && v > -limit && l < 512) {
                short_terms += u * v;
            } else {
                sub_product(sum, x[l], y[l]);
            }
        }
        sum -= short_terms;
    }

    Matrix& x_;
    const Triangular& t_;
    std::span<const Integer> moduli_;
    Context& context_;
    /// Column j of X is zero from this row on.
    Indices heights_;
};

}  // namespace

Matrix Triangular::expanded() && {
    Matrix whole = Matrix::identity(size());
    set_columns(whole, pivots, std::move(columns));
    return whole;
}

Triangular inverse_times_diagonal(const Triangular& t, std::span<const Integer> diagonal,
                                  std::span<const Integer> moduli, Context& context) {
    Matrix x(t.size(), t.pivots.size());
    for (const std::size_t i : other_indices(t.pivots, t.size())) {
        for (std::size_t j = 0; j < x.cols(); ++j) fmpz_neg(raw(x(i, j)), raw(t.columns(i, j)));
    }
    for (std::size_t j = 0; j < x.cols(); ++j) x(t.pivots[j], j) = diagonal[j];
    Substitution(x, t, moduli, context).solve(0, x.cols());
    return {t.pivots, std::move(x)};
}

Matrix right_quotient(Matrix b, const Triangular& t, Context& context) {
    const Indices others = other_indices(t.pivots, t.size());
    Matrix x = select_columns(b, t.pivots);
    const Matrix known = multiply_by_sparse(select_columns(b, others), select_rows(t.columns, others), context);
    for (std::size_t i = 0; i < x.entries().size(); ++i) x.entries()[i] -= known.entries()[i];
    Substitution(x, t, {}, context).solve(0, x.cols());
    set_columns(b, t.pivots, std::move(x));
    return b;
}

Matrix multiply_triangular_by(const Triangular& t, Matrix b, Context& context) {
    if (t.pivots.empty()) return b;
    Matrix result = multiply_sparse_by(t.columns, select_rows(b, t.pivots), context);
    for (const std::size_t i : other_indices(t.pivots, t.size())) {
        for (std::size_t j = 0; j < b.cols(); ++j) result(i, j) += b(i, j);
    }
    return result;
}

}  // namespace smith::detail
