// Row elimination over Z/t. The rows are divided by their content, so t shrinks as the orders do. Then some
// combination of the rows has a combination u of its entries equal to 1, and that row clears u from the others.
#include "groups/modular_smith.hpp"

#include <algorithm>

#include "arith/divided.hpp"
#include "arith/scans.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/nmod.h>
#include <flint/nmod_vec.h>

namespace smith::detail {
namespace {

/// Adds multiples of rows modulo t. Entries lie in [0, t), so below 2^62 they are plain limbs.
class RowAdder {
public:
    explicit RowAdder(const Integer& t) : t_(t) {
        if (is_small(t)) nmod_init(&limb_modulus_, static_cast<ulong>(*raw(t)));
    }

    void operator()(std::span<Integer> target, const Integer& factor, std::span<const Integer> source) const {
        if (is_small(t_)) {
            _nmod_vec_scalar_addmul_nmod(reinterpret_cast<ulong*>(target.data()),
                                         reinterpret_cast<const ulong*>(source.data()),
                                         static_cast<slong>(target.size()), fmpz_get_ui(raw(factor)), limb_modulus_);
            return;
        }
        for (std::size_t j = 0; j < target.size(); ++j) {
            if (is_zero(source[j])) continue;
            add_product(target[j], factor, source[j]);
            reduce(target[j], t_);
        }
    }

private:
    const Integer& t_;
    nmod_t limb_modulus_{};
};

double entry_nanoseconds(const Integer& t) {
    return is_small(t) ? rate::scalar_update : modular_product(bit_length(t));
}

class Elimination {
public:
    Elimination(Matrix rows, const Integer& s, bool with_combinations, Context& context, const Division& ranks)
        : rows_(std::move(rows)),
          combinations_(with_combinations ? Matrix::identity(rows_.rows()) : Matrix(rows_.rows(), 0)),
          s_(s),
          t_(s),
          context_(context),
          ranks_(ranks) {
        parallel_for(context, rows_.entries().size(), entry_nanoseconds(s) / 8,
                     [&](std::size_t index) { reduce(rows_.entries()[index], s); });
    }

    /// Makes row k the next generator; false if the rows from k on are zero.
    bool find_generator(std::size_t k) {
        context_.poll();
        if (k == rows_.rows()) return false;
        // A long gcd costs many products. So only the small primes of t are looked at first, and one inverse tells
        // whether that was enough.
        const bool is_found = bit_length(t_) > long_modulus_bits && find_pivot(k, small_part(t_));
        if (!is_found && !find_pivot(k, t_)) return false;
        const double row_cost = real(rows_.cols()) * entry_nanoseconds(t_);
        const std::size_t others = rows_.rows() - k - 1;
        const auto factor = [&](std::size_t i) {
            return mod(-dot(witness_, rows_.row(k + 1 + i)) * pivot_inverse_, t_);
        };
        if (bit_length(t_) <= long_modulus_bits) {
            parallel_for(context_, others, row_cost, [&](std::size_t i) { add_row(k + 1 + i, factor(i), k); });
            return true;
        }
        // Such long entries come in few rows, so the threads share single ones.
        const Division dealt = ranks_.of(others, 1);
        std::vector<Integer> factors(dealt.held());
        parallel_for(context_, factors.size(), entry_nanoseconds(t_),
                     [&](std::size_t i) { factors[i] = factor(dealt.line(i)); });
        const auto add_to = [&](Matrix& a, const Integer& modulus) {
            parallel_for(context_, factors.size() * a.cols(), entry_nanoseconds(modulus), [&](std::size_t index) {
                const std::size_t i = index / a.cols();
                const std::size_t j = index % a.cols();
                if (is_zero(factors[i])) return;
                RowAdder{modulus}(a.row(k + 1 + dealt.line(i)).subspan(j, 1), factors[i], a.row(k).subspan(j, 1));
            });
            if (!dealt.is_divided() || a.cols() == 0) return;
            Indices held = dealt.lines();
            for (std::size_t& i : held) i += k + 1;
            set_rows(a, index_range(k + 1, a.rows()), gather_rows(select_rows(a, held), dealt));
        };
        add_to(rows_, t_);
        add_to(combinations_, s_);
        return true;
    }

    [[nodiscard]] const Integer& order() const { return t_; }
    /// That of the last row, which needs no pivot.
    [[nodiscard]] Integer last_order() const {
        return exact_quotient(t_, shared_content(t_, rows_.row(rows_.rows() - 1), context_));
    }

    Generator take_generator(std::size_t k) {
        const auto take = [&](std::span<Integer> row, const Integer& modulus) {
            std::vector<Integer> scaled(row.size());
            parallel_ranges(context_, row.size(), entry_nanoseconds(modulus), [&](std::size_t begin, std::size_t end) {
                RowAdder{modulus}(std::span(scaled).subspan(begin, end - begin), pivot_inverse_,
                                  row.subspan(begin, end - begin));
            });
            std::fill(row.begin(), row.end(), 0);
            return scaled;
        };
        return {t_, take(rows_.row(k), t_), witness_, take(combinations_.row(k), s_)};
    }

private:
    static constexpr std::size_t long_modulus_bits = 2000;

    /// The powers in t of the primes below a thousand.
    static Integer small_part(const Integer& t) {
        Integer primorial;
        fmpz_primorial(raw(primorial), 1000);
        return shared_part(t, gcd(t, primorial));
    }

    /// Looks at the primes of `part`, a divisor of t that is coprime to the rest of it. False if the rows are zero, or
    /// if the pivot is no unit at another prime.
    bool find_pivot(std::size_t k, Integer part) {
        const std::span<Integer> rest = rows_.entries().subspan(k * rows_.cols());
        if (std::ranges::all_of(rest, is_zero)) return false;
        if (const Integer content = shared_content(part, rest, context_); content != 1) {
            parallel_for(context_, rest.size(), integer_product(bit_length(t_), bit_length(content)),
                         [&](std::size_t i) { fmpz_divexact(raw(rest[i]), raw(rest[i]), raw(content)); });
            t_ = exact_quotient(t_, content);
            part = exact_quotient(part, content);
        }
        make_primitive(k, part);
        return fmpz_invmod(raw(pivot_inverse_), raw(find_witness(k, part)), raw(t_)) != 0;
    }

    // In the next two, `bad` holds the powers in `part` of the primes that still divide the target.

    void make_primitive(std::size_t k, const Integer& part) {
        Integer bad = shared_part(part, shared_content(part, rows_.row(k)));
        for (std::size_t i = k + 1; bad != 1; ++i) {
            const Integer mended = coprime_part(bad, shared_content(bad, rows_.row(i)));
            if (mended == 1) continue;
            add_row(k, exact_quotient(t_, bad), i);  // changes nothing modulo the other primes
            bad = exact_quotient(bad, mended);
        }
    }

    /// Returns its product with the row.
    Integer find_witness(std::size_t k, const Integer& part) {
        witness_.clear();
        Integer bad = part;
        Integer pivot;
        for (std::size_t j = 0; j < rows_.cols() && (bad != 1 || witness_.empty()); ++j) {
            if (is_zero(rows_(k, j))) continue;
            const Integer mended = coprime_part(bad, rows_(k, j));
            if (mended == 1 && bad != 1) continue;
            bad = exact_quotient(bad, mended);
            // Each good prime rules out one class of coefficients, so a small one soon fits.
            const Integer good = exact_quotient(part, bad);
            Integer coefficient;
            do {
                coefficient += 1;
                pivot += rows_(k, j);
            } while (gcd(pivot, good) != 1);
            witness_.push_back({j, std::move(coefficient)});
        }
        return pivot;
    }

    void add_row(std::size_t target, const Integer& factor, std::size_t source) {
        if (is_zero(factor)) return;
        RowAdder{t_}(rows_.row(target), factor, rows_.row(source));
        if (combinations_.cols() != 0) RowAdder{s_}(combinations_.row(target), factor, combinations_.row(source));
    }

    Matrix rows_;
    Matrix combinations_;
    const Integer& s_;
    Integer t_;
    SparseVector witness_;
    Integer pivot_inverse_;
    Context& context_;
    Division ranks_;
};

}  // namespace

std::vector<Generator> modular_smith(Matrix rows, const Integer& s, bool with_combinations, Context& context,
                                     const Division& ranks) {
    Elimination elimination(std::move(rows), s, with_combinations, context, ranks);
    std::vector<Generator> basis;
    while (elimination.find_generator(basis.size())) basis.push_back(elimination.take_generator(basis.size()));
    return basis;
}

std::vector<Integer> modular_smith_orders(Matrix rows, const Integer& s, Context& context, const Division& ranks) {
    std::vector<Integer> orders;
    const std::size_t count = rows.rows();
    orders.reserve(std::min(count, rows.cols()));
    Elimination elimination(std::move(rows), s, false, context, ranks);
    while (orders.size() + 1 < count && elimination.find_generator(orders.size()))
        orders.push_back(elimination.order());
    if (orders.size() + 1 == count) orders.push_back(elimination.last_order());
    std::erase(orders, 1);
    return orders;
}

}  // namespace smith::detail
