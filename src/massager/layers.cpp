// Let q be the largest power of p that fits a word, and x_j / o_j a basis of the kernel of A modulo q. Replacing the
// column of A at the witness of x_j by A x_j / o_j divides each invariant factor s by gcd(s, q). So the kernel of the
// new matrix shows the next layer of each factor, and the entries hardly grow.
//
// A column whose o_j is below q is finished. The finished columns are independent modulo p, and go first, so they are
// never replaced again. The others all have the same order so far, and the steps compose to a triangular matrix.
#include "massager/layers.hpp"

#include <algorithm>

#include "arith/elimination.hpp"
#include "arith/product.hpp"
#include "base/assert.hpp"
#include "massager/kernel.hpp"

namespace smith::detail {
namespace {

class Layers {
public:
    Layers(const Operand& a, const Integer& m, bool with_vectors, Context& context)
        : context_(context),
          images_(a.cols(), a.rows()),
          vectors_(with_vectors ? Matrix::identity(a.cols()) : Matrix(a.cols(), 0)),
          labels_(index_range(0, a.cols())),
          orders_(a.cols(), 1) {
        const Divided whole = a.whole(context);
        parallel_for(context, a.cols(), real(a.rows()) * integer_product(a.bits(), bit_length(m)), [&](std::size_t j) {
            for (std::size_t i = 0; i < a.rows(); ++i) images_(j, i) = symmetric_mod(whole.own()(i, j), m);
        });
    }

    [[nodiscard]] bool is_finished() const { return finished_ == labels_.size(); }

    /// Takes off a layer of q. The images are needed modulo `rest` afterwards.
    void peel(const Integer& q, const Integer& rest) {
        const bool needs_steps = rest != 1 || vectors_.cols() != 0;
        const Basis kernel = with_ring(q, context_, [&](const auto& ring) {
            return kernel_by_elimination(low_digits(ring).view(), ring, needs_steps);
        });
        // By rising order: the columns that are left alone, and then the kernel's.
        const std::size_t n = labels_.size();
        const std::size_t first = n - kernel.size();
        for (std::size_t k = 0; k < kernel.size(); ++k) orders_[n - 1 - k] *= kernel[k].order;
        if (needs_steps) replace_columns(kernel, q, rest);
        finished_ = first + std::ranges::count_if(kernel, [&](const Generator& x) { return x.order != q; });
    }

    Basis basis() && {
        Basis result;
        for (std::size_t j = orders_.size(); j-- > 0 && orders_[j] != 1;) {
            Generator& generator = result.emplace_back(Generator{orders_[j]});
            if (vectors_.cols() == 0) continue;
            const Integer scale = exact_quotient(denominator_, orders_[j]);
            for (const Integer& entry : vectors_.row(j))
                generator.vector.push_back(mod(exact_quotient(entry, scale), orders_[j]));
            generator.witness = {{labels_[j], 1}};
        }
        return result;
    }

private:
    /// The matrix modulo q, with its rows so ordered that the finished columns have a unit as their leading block.
    template <class Word>
    Grid<Word> low_digits(const Zmod<Word>& ring) const {
        const Grid<Word> columns = Operand(images_, context_).residues(ring);
        Grid<Word> finished(columns.view().row_range(0, finished_));
        const Pivots pivots = eliminate(finished.view(), ring);
        SMITH_ASSERT(pivots.count == finished_);
        Grid<Word> result(columns.cols(), columns.rows());
        parallel_for(context_, result.rows(), real(result.cols()), [&](std::size_t i) {
            for (std::size_t j = 0; j < result.cols(); ++j) result(i, j) = columns(j, pivots.cols[i]);
        });
        return result;
    }

    void replace_columns(const Basis& kernel, const Integer& q, const Integer& rest) {
        const std::size_t n = labels_.size();
        Matrix steps(kernel.size(), n);
        Indices replaced;
        for (auto x = kernel.rbegin(); x != kernel.rend(); ++x) {
            const slong order = *raw(x->order);
            std::ranges::transform(x->vector, steps.row(replaced.size()).begin(), [&](const Integer& entry) {
                return *raw(entry) - (2 * *raw(entry) > order ? order : 0);
            });
            replaced.push_back(x->witness.front().index);
            // Modulo 2 the witness's own 1 is the largest residue, and stays.
            SMITH_ASSERT(replaced.back() >= finished_ && steps(replaced.size() - 1, replaced.back()) == 1);
        }
        const Indices kept = other_indices(replaced, n);
        const auto order_of = [&](std::size_t k) -> const Integer& { return kernel[kernel.size() - 1 - k].order; };
        if (rest != 1) {
            const std::size_t longest = bit_length(rest) + FLINT_BITS / 2;
            replace_rows(images_, kept, steps, [&](Integer& entry, std::size_t k) {
                if (k < kernel.size()) fmpz_divexact(raw(entry), raw(entry), raw(order_of(k)));
                if (bit_length(entry) > longest) reduce(entry, rest);
            });
        }
        if (vectors_.cols() != 0) {
            denominator_ *= q;
            replace_rows(vectors_, kept, steps, [&](Integer& entry, std::size_t k) {
                if (!is_zero(entry)) entry *= k < kernel.size() ? *raw(q) / *raw(order_of(k)) : *raw(q);
            });
        }
        Indices labels;
        for (const std::size_t j : kept) labels.push_back(labels_[j]);
        for (const std::size_t j : replaced) labels.push_back(labels_[j]);
        labels_ = std::move(labels);
    }

    /// Leaves the rows `kept` and then steps times rows. Calls adjust(entry, k) on row k of the latter, and with a
    /// larger k on the former.
    template <class Adjust>
    void replace_rows(Matrix& rows, const Indices& kept, const Matrix& steps, const Adjust& adjust) const {
        Matrix changed = multiply(steps, rows, context_);
        Matrix result(rows.rows(), rows.cols());
        parallel_for(context_, rows.rows(), 3 * rate::integer_call * real(rows.cols()), [&](std::size_t i) {
            const bool is_kept = i < kept.size();
            std::ranges::swap_ranges(result.row(i), is_kept ? rows.row(kept[i]) : changed.row(i - kept.size()));
            for (Integer& entry : result.row(i)) adjust(entry, is_kept ? steps.rows() : i - kept.size());
        });
        rows = std::move(result);
    }

    Context& context_;
    /// Row j is A times row j of the vectors, over their denominator.
    Matrix images_;
    /// Without columns if they are not wanted. Row j is 0 at the labels of the later rows.
    Matrix vectors_;
    Integer denominator_ = 1;
    /// The column of A that each row started as, and its order so far. The orders rise.
    Indices labels_;
    std::vector<Integer> orders_;
    std::size_t finished_ = 0;
};

}  // namespace

Basis kernel_by_layers(const Operand& a, std::size_t p, std::size_t e, bool with_vectors, Context& context) {
    if (a.is_divided()) return kernel_by_layers(a.undivided(context), p, e, with_vectors, context);
    std::size_t depth = 1;
    while (power(p, depth + 1) <= double_modulus_limit) ++depth;
    Layers layers(a, power(p, e), with_vectors, context);
    while (e != 0 && !layers.is_finished()) {
        const std::size_t taken = std::min(depth, e);
        e -= taken;
        layers.peel(power(p, taken), power(p, e));
    }
    return std::move(layers).basis();
}

}  // namespace smith::detail
