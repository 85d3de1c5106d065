#include "zmod/residues.hpp"

#include "arith/elimination.hpp"
#include "arith/entries.hpp"

namespace smith::detail {
namespace {

template <class Word>
Matrix integers_of(View<const Word> a, Context& context, bool is_negated = false) {
    Matrix result(a.rows(), a.cols());
    parallel_for(context, a.rows(), rate::scalar_update * real(a.cols()), [&](std::size_t i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            result(i, j) = Zmod<Word>::to_integer(is_negated ? Zmod<Word>::negative(a(i, j)) : a(i, j));
        }
    });
    return result;
}

}  // namespace

void begin_modular_work(double residues, const Integer& m, std::string_view what, Context& context) {
    // The products of a ring of big integers are twice as long before they are reduced.
    const double bits = real(bit_length(m));
    context.require_memory(residues * (fits_long_ring(m) ? integer_bytes(bits) : integer_bytes(2 * bits)), what);
    context.record_proof("exact elimination");
}

void reduce_entries(Matrix& a, const Integer& m, Context& context) {
    parallel_for(context, a.rows(), rate::integer_call * real(a.cols()), [&](std::size_t i) {
        for (Integer& entry : a.row(i)) reduce(entry, m);
    });
}

Integer stabiliser(const Integer& x, const Integer& common, const Integer& m) {
    // Each prime of the quotients by the gcd divides exactly one of the terms.
    return coprime_part(exact_quotient(m, common), exact_quotient(x, common));
}

Integer normalising_unit(const Integer& x, const Integer& h, const Integer& m) {
    const Integer period = exact_quotient(m, h);
    const Integer inverse = inverse_mod(exact_quotient(x, h), period);
    return inverse + stabiliser(inverse, 1, m) * period;
}

Matrix product_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context) {
    Matrix result = subtract_product_modulo(Matrix(a.rows(), b.cols()), times(a, -1), b, m, context);
    reduce_entries(result, m, context);
    return result;
}

Matrix subtract_product_modulo(const Matrix& c, const Matrix& a, const Matrix& b, const Integer& m, Context& context) {
    if (a.entries().empty() || b.entries().empty()) return c;
    return with_ring(m, context, [&]<class Word>(const Zmod<Word>& ring) {
        Grid<Word> sum = Operand(c, context).residues(ring);
        const Grid<Word> left = Operand(a, context).residues(ring);
        const Grid<Word> right = Operand(b, context).residues(ring);
        ring.subtract_product(sum.view(), left.view(), ring.operand(right.view(), Layout::plain));
        return integers_of<Word>(sum.view(), context);
    });
}

Integer IntegerResidues::content() const {
    context.poll();
    return shared_content(target, entries.entries());
}

void IntegerResidues::divide_entries(const Integer& g) {
    detail::divide_entries(entries, g, context);
    target = exact_quotient(target, g);
}

std::optional<UnitStep> IntegerResidues::eliminate_units() const {
    const Matrix& a = entries;
    return with_ring(multiple, context, [&]<class Word>(const Zmod<Word>& ring) -> std::optional<UnitStep> {
        Grid<Word> work = Operand(a, context).residues(ring);
        UnitStep step{exchange_pivots(work.view(), ring), {}, {}, {}, {}};
        const std::size_t k = step.pivots.count;
        if (k == 0) return std::nullopt;
        const View<const Word> top = work.view().row_range(0, k);
        const View<const Word> bottom = work.view().row_range(k, a.rows());
        step.inverse = integers_of(top.col_range(0, k), context);
        step.lower = integers_of(bottom.col_range(0, k), context, true);
        step.right = integers_of(top.col_range(k, a.cols()), context);
        step.rest = integers_of(bottom.col_range(k, a.cols()), context);
        return step;
    });
}

Integer IntegerResidues::missed_part() const {
    return first_missed_part(multiple, entries.entries().size(), [&](std::size_t k) { return entries.entries()[k]; })
        .second;
}

Matrix join_residues(Matrix x, const Integer& first, const Matrix& y, const Integer& second, Context& context) {
    const Integer inverse = inverse_mod(first, second);
    parallel_for(context, x.rows(), real(x.cols()) * modular_product(bit_length(second)), [&](std::size_t i) {
        Integer step;
        for (std::size_t j = 0; j < x.cols(); ++j) {
            fmpz_sub(raw(step), raw(y(i, j)), raw(x(i, j)));
            step *= inverse;
            reduce(step, second);
            add_product(x(i, j), step, first);
        }
    });
    return x;
}

}  // namespace smith::detail
