// A generator of order s can be scaled by a unit modulo s, and added to any generator of smaller order modulo that
// order. So, largest first, scale an entry to 1 and clear it from the smaller ones: the generators become the last
// columns of a unit triangular matrix, up to the order of the rows. Where no entry is a unit, small row steps E
// make one. V is E^-1 times the triangular matrix.
#include "lattice/completion.hpp"

#include <deque>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"

namespace smith::detail {

Completion::Completion(std::vector<Generator> generators, std::size_t n, bool mixed, Context& context)
    : work_(std::move(generators)), unfinished_(work_.size()), labels_(index_range(0, n)) {
    const Phase phase(context, "completion");
    const std::size_t k = work_.size();
    for (const Generator& x : work_) orders_.push_back(x.order);
    if (mixed) mix(context);
    while (unfinished_ != 0) eliminate(unfinished_ - 1, context);
    Matrix columns(k, n);
    for (std::size_t j = 0; j < k; ++j) {
        std::move(work_[j].vector.begin(), work_[j].vector.end(), columns.row(j).begin());
    }
    work_.clear();
    triangle_ = {index_range(n - k, n), transpose(std::move(columns))};
}

/// Each row takes in two rows that are already mixed, downwards and then upwards: E is dense and E^-1 is sparse.
void Completion::mix(Context& context) {
    const std::size_t n = labels_.size();
    for (const bool downwards : {true, false}) {
        const auto row = [&](std::size_t i) { return downwards ? i : n - 1 - i; };
        for (std::size_t i = 1; i < n; ++i) {
            context.poll();
            add_row(row(i), context.random().below(2) == 0 ? 1 : -1, row(i - 1));
            add_row(row(i), context.random().between(-1, 1), row(context.random().below(i)));
        }
    }
}

void Completion::add_row(std::size_t target, long factor, std::size_t source) {
    steps_.push_back({labels_[target], labels_[source], factor});
    for (std::size_t j = 0; j < work_.size(); ++j) {
        std::vector<Integer>& entries = work_[j].vector;
        entries[target] += factor * entries[source];
        if (j < unfinished_) reduce(entries[target], orders_[j]);
    }
}

/// Pivots are sought from the end and helping rows from the start, so that steps seldom build on each other.
std::size_t Completion::make_unit_entry(const Generator& x) {
    std::size_t best = 0;
    Integer common = x.order;
    for (std::size_t i = x.vector.size(); i-- > 0 && common != 1;) {
        Integer candidate = gcd(x.vector[i], x.order);
        if (candidate < common) {
            common = std::move(candidate);
            best = i;
        }
    }
    for (std::size_t i = 0; common != 1; ++i) {
        if (coprime_part(common, x.vector[i]) == 1) continue;
        // A prime that does not divide both entries rules out one residue of the factor at most.
        const Integer shared = gcd(common, x.vector[i]);
        for (long factor = 1;; factor = factor > 0 ? -factor : 1 - factor) {
            common = gcd(x.vector[best] + factor * x.vector[i], x.order);
            if (coprime_part(common, shared) != 1) continue;
            add_row(best, factor, i);
            break;
        }
    }
    return best;
}

void Completion::eliminate(std::size_t j, Context& context) {
    context.poll(1 - static_cast<double>(j) / static_cast<double>(work_.size()));
    Generator& pivot = work_[j];
    const std::size_t last = pivot.vector.size() - 1;
    const std::size_t row = make_unit_entry(pivot);
    std::swap(labels_[row], labels_[last]);
    for (Generator& x : work_) std::swap(x.vector[row], x.vector[last]);
    pivot = linear_combination(0, {}, inverse_mod(pivot.vector[last], pivot.order), pivot, context);

    std::deque<Generator> images;
    const Generator* image = &pivot;
    std::vector<GeneratorUpdate> updates;
    for (std::size_t l = j; l-- > 0;) {
        Generator& x = work_[l];
        Integer factor = mod(-x.vector[last], x.order);
        x.vector.pop_back();
        if (is_zero(factor)) continue;
        if (image->order != x.order) image = &images.emplace_back(with_order(*image, x.order, context));
        updates.push_back({&x, std::move(factor), image});
    }
    apply_updates(updates, context);

    const Integer half = pivot.order / 2;
    for (Integer& entry : pivot.vector) {
        if (entry > half) entry -= pivot.order;
    }
    --unfinished_;
}

// Generator j may gain s_j / s_i times generator i, which brings its entry at that pivot below s_j / s_i. The products
// of such entries that make up the inverse then telescope.
void Completion::shorten_inverse(Context& context) {
    const std::size_t k = orders_.size();
    if (k < 2) return;
    const std::size_t trivial = labels_.size() - k;
    const Matrix generators = triangle_.columns.transposed();
    Matrix factors(k, k);
    const auto find_factors = [&](std::size_t j) {
        std::vector<Integer> entries(&generators(j, trivial), &generators(j, trivial + j));
        for (std::size_t i = j; i-- > 0;) {
            const Integer step = exact_quotient(orders_[j], orders_[i]);
            const Integer entry = symmetric_mod(entries[i], orders_[j]);
            const Integer& factor = factors(i, j) = symmetric_mod(entry, step) - entry;
            for (std::size_t l = 0; l < i && !is_zero(factor); ++l)
                add_product(entries[l], factor, generators(i, trivial + l));
        }
    };
    parallel_for(context, k, rate::integer_call * real(k * k) / 6, find_factors, IndexCosts::uneven);
    const Matrix added = multiply(triangle_.columns, factors, context);
    parallel_for(context, labels_.size(), 3 * rate::integer_call * real(k), [&](std::size_t i) {
        for (std::size_t j = i < trivial ? 0 : i - trivial + 1; j < k; ++j)
            triangle_.columns(i, j) = symmetric_mod(triangle_.columns(i, j) + added(i, j), orders_[j]);
    });
}

Matrix Completion::columns(std::size_t first, Context& context) const {
    const std::size_t n = labels_.size();
    const std::size_t trivial = n - orders_.size();
    Matrix v(n, n - first);
    for (std::size_t i = 0; i < n; ++i) {
        if (i >= first && i < trivial) v(labels_[i], i - first) = 1;
        for (std::size_t j = std::max({i, first, trivial}); j < n; ++j) {
            v(labels_[i], j - first) = triangle_.columns(i, j - trivial);
        }
    }
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
        context.poll();
        for (std::size_t j = 0; j < v.cols(); ++j) sub_product(v(step->target, j), step->factor, v(step->source, j));
    }
    return v;
}

Matrix Completion::times_steps(Matrix x, Context& context) const {
    Matrix result(x.rows(), x.cols());
    set_columns(result, labels_, std::move(x));
    parallel_for(context, result.rows(), 20 * static_cast<double>(steps_.size()), [&](std::size_t i) {
        for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
            add_product(result(i, step->source), step->factor, result(i, step->target));
        }
    });
    return result;
}

Matrix Completion::inverse(Context& context) const {
    const std::vector<Integer> ones(orders_.size(), 1);
    return times_steps(inverse_times_diagonal(triangle_, ones, {}, context).expanded(), context);
}

Matrix Completion::witness(Context& context) const {
    const std::size_t k = orders_.size();
    const Triangular corner{index_range(0, k), select_rows(triangle_.columns, triangle_.pivots)};
    Matrix w(k, labels_.size());
    set_columns(w, triangle_.pivots,
                inverse_times_diagonal(corner, std::vector<Integer>(k, 1), orders_, context).columns);
    return times_steps(std::move(w), context);
}

}  // namespace smith::detail
