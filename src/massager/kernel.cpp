// By arith/descent_modulo.hpp, in place. A pivot found after dividing by g in all stands for a factor with
// gcd(s_i, m) = g.
#include "massager/kernel.hpp"

#include <algorithm>
#include <atomic>

#include "arith/descent_modulo.hpp"
#include "arith/elimination.hpp"

namespace smith::detail {
namespace {

/// The kernel at the primes of `modulus`.
struct Branch {
    Integer modulus;
    std::vector<Integer> orders;
    /// Row i is 1 in column pivots[i], where all later rows are 0. The entries are symmetric residues.
    Matrix vectors;
    Indices pivots;
};
using Branches = std::vector<Branch>;

/// The first row from `top` on that is not zero modulo a divisor g of the modulus; a.rows() if there is none.
template <class Word>
std::size_t first_row_beyond(const Integer& g, View<const Word> a, std::size_t top, Context& context) {
    const Zmod<Word> divisor(g, context);
    std::atomic<std::size_t> first = a.rows();
    const auto search = [&](std::size_t begin, std::size_t end) {
        std::vector<Word> rest(a.cols());
        for (std::size_t i = top + begin; i < top + end && i < first; ++i) {
            if constexpr (std::is_same_v<Word, Long>) {
                if (bit_length(g) <= 64 &&
                    ExactDivisor(fmpz_get_ui(raw(g))).leading_multiples(a.row(i), a.cols()) == a.cols())
                    continue;
            }
            divisor.combine(rest.data(), a.row(i), a.cols(), 0, 1);
            if (std::count(rest.begin(), rest.end(), 0) == std::ssize(rest)) continue;
            for (std::size_t seen = first; i < seen && !first.compare_exchange_weak(seen, i);) continue;
        }
    };
    // As a rule it is the very first.
    search(0, std::min<std::size_t>(1, a.rows() - top));
    if (first == a.rows()) parallel_ranges(context, a.rows() - top, 2 * rate::word_pass * real(a.cols()), search);
    return first;
}

/// gcd(m, entries)
template <class Word>
Integer content(View<const Word> a, const Zmod<Word>& ring) {
    Integer g = ring.modulus();
    for (std::size_t i = 0; g != 1 && (i = first_row_beyond(g, a, i, ring.context())) < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols() && g != 1; ++j) {
            if (a(i, j) != 0 && !divides(g, ring.to_integer(a(i, j)))) g = gcd(g, ring.to_integer(a(i, j)));
        }
    }
    return g;
}

template <class Word>
void divide_entries(View<Word> a, const Integer& g, Context& context) {
    parallel_for(context, a.rows(),
                 (std::is_same_v<Word, Integer> ? rate::integer_call : 2 * rate::word_pass) * real(a.cols()),
                 [&](std::size_t i) {
                     Word* row = a.row(i);
                     if constexpr (std::is_same_v<Word, Integer>) {
                         for (std::size_t j = 0; j < a.cols(); ++j) row[j] = exact_quotient(row[j], g);
                     } else if constexpr (std::is_same_v<Word, Long>) {
                         const ExactDivisor divisor(fmpz_get_ui(raw(g)));
                         for (std::size_t j = 0; j < a.cols(); ++j) row[j] = divisor.quotient(row[j]);
                     } else {
                         // A quotient that is an integer is computed exactly, and both fit the type.
                         using Real = std::conditional_t<is_short<Word>, float, double>;
                         const auto divisor = static_cast<Real>(*raw(g));
                         for (std::size_t j = 0; j < a.cols(); ++j)
                             row[j] = static_cast<Word>(static_cast<Real>(row[j]) / divisor);
                     }
                 });
}

/// The matrix of descend_modulo(), whose steps overwrite it.
template <class Word>
struct WordResidues {
    View<Word> entries;
    const Division& rows;
    const Zmod<Word>& ring;

    [[nodiscard]] const Integer& modulus() const { return ring.modulus(); }
    [[nodiscard]] Integer content() const { return rows.joined(detail::content<Word>(entries, ring), gcd); }
    /// Leaves the ring to the caller.
    void divide_entries(const Integer& g) const { detail::divide_entries(entries, g, ring.context()); }

    [[nodiscard]] std::optional<Pivots> eliminate_units() const {
        Pivots pivots = eliminate(entries, rows, ring);
        return pivots.count == 0 ? std::nullopt : std::optional(std::move(pivots));
    }

    /// From the first such entry on any rank.
    [[nodiscard]] Integer missed_part() const {
        const std::size_t n = entries.cols();
        const auto [index, part] = first_missed_part(
            modulus(), entries.rows() * n, [&](std::size_t k) { return ring.to_integer(entries(k / n, k % n)); });
        const std::size_t row = part == 1 ? SIZE_MAX : rows.line(index / n);
        return rows.joined(rows.joined(row, std::ranges::min) == row ? part : 1, lcm);
    }
};

/// Asks for the kernel of scale A modulo scale m.
class KernelSearch {
public:
    KernelSearch(Integer scale, bool with_vectors, Context& context)
        : scale_(std::move(scale)), with_vectors_(with_vectors), context_(context) {}

    template <class Word>
    [[nodiscard]] Branches run(View<Word> a, const Division& rows, const Zmod<Word>& ring, const Integer& scale) const {
        return descend_modulo(WordResidues<Word>{a, rows, ring}, KernelSearch(scale, with_vectors_, context_));
    }

    template <class Word>
    [[nodiscard]] Branches of_zero(const WordResidues<Word>& a) const {
        const Integer order = scale_ * a.modulus();
        Branches all{{order, {}, Matrix(0, a.entries.cols()), {}}};
        append_unit_vectors(all.front(), index_range(0, a.entries.cols()), order, 0);
        return all;
    }

    template <class Word>
    [[nodiscard]] Branches after_content(const WordResidues<Word>& a, const Integer& g) const {
        const Integer rest = exact_quotient(a.modulus(), g);
        const bool keeps_words = is_short<Word> || (std::is_same_v<Word, Long> && rest > double_modulus_limit);
        return keeps_words ? run(a.entries, a.rows, Zmod<Word>(rest, context_), scale_ * g)
                           : run_on_copy<Word>(a.entries, a.rows, rest, scale_ * g);
    }

    template <class Word>
    [[nodiscard]] Branches after_units(const WordResidues<Word>& a, const Pivots& pivots) const {
        const std::size_t k = pivots.count;
        const View<Word> rest = a.entries.row_range(a.rows.place(k), a.entries.rows()).col_range(k, a.entries.cols());
        Branches branches = run(rest, a.rows.from(k), a.ring, scale_);
        for (Branch& branch : branches) {
            const Integer order = gcd(scale_, branch.modulus);
            const std::size_t added = order == 1 ? 0 : k;
            if (with_vectors_) substitute_back<Word>(branch, a.entries, a.rows, pivots, a.ring, added);
            append_unit_vectors(branch, std::span(pivots.cols).first(added), order, branch.orders.size());
        }
        return branches;
    }

    template <class Word>
    [[nodiscard]] Branches by_parts(const WordResidues<Word>& a, const Integer& part) const {
        Branches branches = run_on_copy<Word>(a.entries, a.rows, part, shared_part(scale_, part));
        for (Branch& branch :
             run_on_copy<Word>(a.entries, a.rows, exact_quotient(a.modulus(), part), coprime_part(scale_, part)))
            branches.push_back(std::move(branch));
        return branches;
    }

private:
    /// With the entries reduced modulo a divisor m of the modulus, in the narrowest words that hold them.
    template <class Word>
    Branches run_on_copy(View<const Word> a, const Division& rows, const Integer& m, const Integer& scale) const {
        return with_ring(m, context_, [&]<class Narrow>(const Zmod<Narrow>& ring) {
            Grid<Narrow> copy(a.rows(), a.cols());
            parallel_for(context_, a.rows(),
                         (std::is_same_v<Word, Narrow> ? rate::word_pass : 4 * rate::scalar_update) * real(a.cols()),
                         [&](std::size_t i) {
                             if constexpr (std::is_same_v<Word, Narrow>) {
                                 ring.combine(copy.row(i), a.row(i), a.cols(), 0, 1);
                             } else {
                                 for (std::size_t j = 0; j < a.cols(); ++j)
                                     copy(i, j) = ring.from_integer(Zmod<Word>::to_integer(a(i, j)));
                             }
                         });
            return run(copy.view(), rows, ring, scale);
        });
    }

    /// Extends the vectors of the Schur complement to all columns, and leaves room for `added` more.
    template <class Word>
    void substitute_back(Branch& branch, View<const Word> a, const Division& rows, const Pivots& pivots,
                         const Zmod<Word>& ring, std::size_t added) const {
        const std::size_t count = branch.orders.size();
        const std::size_t n = a.cols();
        // Each rank extends its share of the vectors.
        const Division vectors = rows.of(count);
        Grid<Word> x(vectors.held(), n);
        parallel_for(context_, x.rows(), static_cast<double>(n), [&](std::size_t i) {
            const std::span<const Integer> vector = branch.vectors.row(vectors.line(i));
            for (std::size_t j = pivots.count; j < n; ++j) x(i, j) = ring.from_residue(vector[j - pivots.count]);
        });
        Grid<Word> room;
        if (count != 0) substitute_pivots(x.view(), a, rows, pivots, ring);
        const View<const Word> all = vectors.row_range(x.view(), 0, count, room);
        branch.vectors = Matrix(count + added, n);
        parallel_for(context_, count, static_cast<double>(n), [&](std::size_t i) {
            for (std::size_t j = 0; j < n; ++j) branch.vectors(i, pivots.cols[j]) = ring.to_integer(all(i, j));
        });
        for (std::size_t& pivot : branch.pivots) pivot = pivots.cols[pivots.count + pivot];
    }

    /// Writes them from row `first` on.
    void append_unit_vectors(Branch& branch, std::span<const std::size_t> cols, const Integer& order,
                             std::size_t first) const {
        branch.orders.insert(branch.orders.end(), cols.size(), order);
        if (!with_vectors_) return;
        if (branch.vectors.rows() == 0) branch.vectors = Matrix(cols.size(), branch.vectors.cols());
        for (const std::size_t col : cols) branch.vectors(first++, col) = 1;
        branch.pivots.insert(branch.pivots.end(), cols.begin(), cols.end());
    }

    Integer scale_;
    bool with_vectors_;
    Context& context_;
};

Basis basis_of(Branch branch, Context& context) {
    Basis basis(branch.orders.size());
    const std::size_t n = branch.pivots.empty() ? 0 : branch.vectors.cols();
    parallel_for(context, basis.size(), 5 * static_cast<double>(n), [&](std::size_t i) {
        basis[i].order = std::move(branch.orders[i]);
        if (n == 0) return;
        basis[i].witness = {{branch.pivots[i], 1}};
        basis[i].vector.assign(std::make_move_iterator(branch.vectors.row(i).begin()),
                               std::make_move_iterator(branch.vectors.row(i).end()));
        for (Integer& entry : basis[i].vector) reduce(entry, basis[i].order);
    });
    return basis;
}

}  // namespace

template <class Word>
Basis kernel_by_elimination(View<Word> a, const Division& rows, const Zmod<Word>& ring, bool with_vectors) {
    Context& context = ring.context();
    std::vector<Basis> parts;
    for (Branch& branch : KernelSearch(1, with_vectors, context).run(a, rows, ring, 1))
        parts.push_back(basis_of(std::move(branch), context));
    return coprime_sum(std::move(parts), context);
}

template Basis kernel_by_elimination(View<Short>, const Division&, const Zmod<Short>&, bool);
template Basis kernel_by_elimination(View<double>, const Division&, const Zmod<double>&, bool);
template Basis kernel_by_elimination(View<Long>, const Division&, const Zmod<Long>&, bool);
template Basis kernel_by_elimination(View<Integer>, const Division&, const Zmod<Integer>&, bool);

}  // namespace smith::detail
