// The steps of arith/descent_modulo.hpp. A content g of a matrix of order n is a factor g^n, and pivots are their
// product.
#include "arith/elimination.hpp"
#include "cost/operations.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

bool is_odd_permutation(Indices images) {
    bool is_odd = false;
    for (std::size_t i = 0; i < images.size(); ++i) {
        for (; images[i] != i; is_odd = !is_odd) std::swap(images[i], images[images[i]]);
    }
    return is_odd;
}

/// The determinant is `factor` times that of the rest.
struct SchurComplement {
    Integer factor;
    Matrix rest;
};

SchurComplement without_units(const Matrix& a, const Integer& m, Context& context) {
    return with_ring(m, context, [&]<class Word>(const Zmod<Word>& ring) {
        Grid<Word> work = Operand(a, context).residues(ring);
        const Pivots pivots = eliminate(work.view(), ring);
        const std::size_t k = pivots.count;
        if (k == a.rows()) return SchurComplement{pivots.determinant, {}};
        SchurComplement step{pivots.block_determinant, Matrix(a.rows() - k, a.rows() - k)};
        if (is_odd_permutation(pivots.rows) != is_odd_permutation(pivots.cols)) step.factor = -step.factor;
        for (std::size_t i = k; i < a.rows(); ++i) {
            for (std::size_t j = k; j < a.rows(); ++j) step.rest(i - k, j - k) = Zmod<Word>::to_integer(work(i, j));
        }
        return step;
    });
}

/// Needs no inverse of the pivots' block, which takes twice the rest of the work.
struct SquareResidues : IntegerResidues {
    [[nodiscard]] std::optional<SchurComplement> eliminate_units() const {
        SchurComplement step = without_units(entries, target, context);
        return step.rest.rows() == entries.rows() ? std::nullopt : std::optional(std::move(step));
    }
};

struct DeterminantModulo {
    [[nodiscard]] static Integer of_zero(const SquareResidues& a) { return a.entries.rows() == 0 ? 1 : 0; }

    [[nodiscard]] Integer after_content(SquareResidues a, const Integer& g) const {
        const Integer m = a.multiple;
        Integer scale;
        fmpz_powm_ui(raw(scale), raw(g), a.entries.rows(), raw(m));
        a.multiple = a.target;
        return is_zero(scale) ? scale : mod(scale * descend_modulo(std::move(a), *this), m);
    }

    [[nodiscard]] Integer after_units(SquareResidues a, SchurComplement step) const {
        const Integer m = a.target;
        a.entries = std::move(step.rest);
        return mod(step.factor * descend_modulo(std::move(a), *this), m);
    }

    [[nodiscard]] Integer by_parts(const SquareResidues& a, const Integer& first) const {
        const Integer second = exact_quotient(a.multiple, first);
        const auto at = [&](const Integer& part) {
            return Matrix{{descend_modulo(SquareResidues{a.at_part(part)}, *this)}};
        };
        return join_residues(at(first), first, at(second), second, a.context)(0, 0);
    }
};

}  // namespace

Integer dense_determinant_modulo(const Matrix& a, const Integer& m, Context& context) {
    begin_modular_work(real(a.entries().size()) / 4, m, "the dense " + shape_text(a) + " matrix", context);
    const Phase phase(context, "elimination");
    // The first step is taken on the matrix itself, of which it mostly leaves nothing to copy.
    SchurComplement step = without_units(a, m, context);
    return DeterminantModulo().after_units({{{}, m, m, context}}, std::move(step));
}

}  // namespace smith::detail
