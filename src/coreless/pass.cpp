#include "coreless/pass.hpp"

#include <algorithm>
#include <atomic>

#include "backend/parallel.hpp"
#include "coreless/real_lift.hpp"
#include "runtime/checkpoint/steps.hpp"

namespace smith::detail {
namespace {

/// What is kept of X: all of it, or its products with some short rows. It has a row for each lane.
class Reading {
public:
    /// Null for all.
    Reading(const Matrix* rows, View<const double> as_doubles, std::size_t n)
        : values(float_lanes, rows != nullptr ? rows->rows() : n),
          rows_(as_doubles),
          largest_(rows != nullptr ? std::ldexp(1, static_cast<int>(max_bit_length(rows->entries()))) : 0) {}

    void append_digit(const RealLift& lift, const Integer& base, Context& context) {
        const View<const double> digit = lift.digit();
        parallel_for(context, values.entries().size(), 2 * integer_product(bit_length(values(0, 0)), std::size_t{1}),
                     [&](std::size_t k) {
                         Integer& value = values.entries()[k] *= base;
                         if (largest_ == 0) value += static_cast<slong>(digit(k % values.cols(), k / values.cols()));
                     });
        if (largest_ == 0) return;
        // So many terms of a sum are exact.
        const auto terms = static_cast<std::size_t>(std::min(exact_limit / largest_ / (lift.largest() + 1), 4096.0));
        if (terms == 0) throw GaveWay();
        std::vector<Grid<double>> sums(ceil_div(digit.rows(), terms));
        parallel_for(context, sums.size(), 2 * rate::double_product * real(terms * values.entries().size()),
                     [&](std::size_t k) {
                         const std::size_t end = std::min(digit.rows(), (k + 1) * terms);
                         sums[k] = Grid<double>(rows_.rows(), float_lanes);
                         add_real_product(sums[k].view(), 1, rows_.col_range(k * terms, end),
                                          digit.row_range(k * terms, end), Transposed::neither, context);
                     });
        for (std::size_t k = 0; k < values.entries().size(); ++k) {
            Integer total;
            for (const Grid<double>& sum : sums) total += static_cast<slong>(sum(k % values.cols(), k / values.cols()));
            values.entries()[k] += total;
        }
    }

    Matrix values;

private:
    View<const double> rows_;
    double largest_;
};

/// The right sides that fill the lanes once.
struct LaneGroup {
    RealLift lift;
    Reading reading;

    /// False if that fails.
    bool take_digit(const Pass& pass, std::size_t t, std::size_t first, Context& context) try {
        lift.shift(real(pass.base));
        pass.add_digit(t, first, lift.residuals());
        const bool must_clear = pass.is_integral && t + 1 == pass.length;
        if (must_clear && !lift.clear()) return false;
        if (!must_clear) lift.shorten();
        reading.append_digit(lift, pass.base, context);
        return true;
    } catch (const GaveWay&) {
        return false;
    }

    void share(const Division& ranks, bool is_held) {
        lift.share(ranks, is_held);
        if (!is_held) std::ranges::fill(reading.values.entries(), 0);
        ranks.join(reading.values.entries(), std::plus());
    }
};

}  // namespace

Matrix run_pass(const SparseOperator& a, const Iteration& iteration, const Pass& pass, Record record,
                Context& context) {
    const Grid<double> rows = pass.rows != nullptr ? doubles_of(*pass.rows) : Grid<double>();
    const Division dealt(sparse_batch / float_lanes, context.options().ranks, 1);
    std::vector<LaneGroup> groups;
    groups.reserve(dealt.count());
    while (groups.size() < dealt.count())
        groups.push_back({{a.entries(), iteration, context}, {pass.rows, rows.view(), a.rows()}});
    const auto share = [&] {
        for (std::size_t g = 0; g < groups.size(); ++g) groups[g].share(dealt, dealt.holds(g));
    };
    std::size_t done = 0;
    const auto state = [&](Archive& archive) {
        if (!archive.is_reading()) share();
        archive(done);
        for (LaneGroup& group : groups) archive(group.lift, group.reading.values);
    };
    // A group for each thread needs no traffic between their caches. Many threads share the rows of each instead.
    const bool has_group_per_thread = dealt.held() > 1 && loop_threads(context) < 2 * dealt.held();
    run_steps(
        context, record, state, [&] { return done == pass.length; },
        [&] {
            std::atomic<bool> holds = true;
            const auto take = [&](std::size_t k) {
                if (!groups[dealt.line(k)].take_digit(pass, done, dealt.line(k) * float_lanes, context)) holds = false;
            };
            if (has_group_per_thread) parallel_for(context, dealt.held(), iteration.sizes.step_nanoseconds / 4, take);
            for (std::size_t k = 0; !has_group_per_thread && k < dealt.held(); ++k) take(k);
            if (!dealt.all_agree(holds)) throw GaveWay();
            ++context.tally.events[Event::lifted_digit];
            return real(++done) / real(pass.length);
        });
    share();
    Matrix values(sparse_batch, groups.front().reading.values.cols());
    Integer* next = values.entries().data();
    for (LaneGroup& group : groups) next = std::ranges::move(group.reading.values.entries(), next).out;
    return values;
}

Grid<double> doubles_of(const Matrix& a) {
    Grid<double> result(a.rows(), a.cols());
    for (std::size_t i = 0; i < a.rows(); ++i)
        std::ranges::transform(a.row(i), result.row(i), [](const Integer& x) { return real(*raw(x)); });
    return result;
}

}  // namespace smith::detail
