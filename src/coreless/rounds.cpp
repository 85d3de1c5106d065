// Each round takes cheap pivots by Markowitz's rule, of which none meets the row or the column of another.
#include "coreless/rounds.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"

namespace smith::detail {
namespace {

class RoundTaker {
public:
    RoundTaker(const Compressed& a, std::size_t m, Context& context)
        : ring_(m, context),
          m_(static_cast<std::int64_t>(m)),
          context_(context),
          result_{m},
          live_(index_range(0, a.rows())),
          counts_(a.cols),
          pivot_of_(a.cols, no_index) {
        result_.lower.resize(a.rows());
        result_.rows.resize(a.rows());
        Pace(context).each(a.rows(), 8 * a.terms(), [&](std::size_t i) {
            result_.rows[i].reserve(a.length(i));
            a.for_each_in_row(i, [&](std::size_t j, double value) {
                if (const std::int32_t x = residue(static_cast<std::int64_t>(value)); x != 0)
                    result_.rows[i].push_back({static_cast<std::uint32_t>(j), x});
            });
        });
    }

    std::optional<Rounds> run(RoundLimits limits) && {
        const Phase phase(context_, "elimination mod p");
        // Each turn takes a pivot.
        while (true) {
            count_columns();
            if (is_past(limits) || !context_.has_room_for(result_.held.bytes() / 2)) return std::nullopt;
            const std::size_t known = result_.pivots.size();
            if (is_worth_a_round()) choose_pivots();
            if (result_.pivots.size() == known) break;
            update_rows(known);
        }
        result_.rest_rows = std::move(live_);
        result_.rest_cols = other_indices(result_.pivot_cols, counts_.size());
        return std::move(result_);
    }

private:
    using Entry = Rounds::Entry;

    struct Offer {
        double cost = INFINITY;
        std::size_t row = 0, place = 0;
    };

    /// Past this share of nonzeros, a pivot adds more to each solution in L and U than it takes off the dense part.
    static constexpr double most_density = 0.05;
    static constexpr double least_area = 40 * 40;
    /// So many products of residues fit one sum.
    static constexpr std::size_t most_pivots = 1 << 16;

    [[nodiscard]] std::int32_t residue(std::int64_t x) const {
        x %= m_;
        return static_cast<std::int32_t>(2 * x > m_ ? x - m_ : 2 * x <= -m_ ? x + m_ : x);
    }

    [[nodiscard]] double cols_left() const { return real(counts_.size() - result_.pivots.size()); }

    [[nodiscard]] bool is_past(const RoundLimits& limits) const {
        // The nonzeros seldom become fewer, so the rest will have about this order at least.
        const double order = std::min(cols_left(), std::sqrt(real(live_terms_) / most_density));
        const auto zero_columns = static_cast<std::size_t>(std::ranges::count(counts_, 0)) - result_.pivots.size();
        return result_.nanoseconds > limits.nanoseconds || zero_columns > limits.zero_columns ||
               1.4 * rate::short_product * order * order * order > limits.rest_nanoseconds;
    }

    void count_columns() {
        std::erase_if(live_, [&](std::size_t i) { return result_.rows[i].empty(); });
        std::ranges::fill(counts_, 0);
        live_terms_ = 0;
        Pace pace(context_);
        for (const std::size_t i : live_) {
            pace.count(result_.rows[i].size());
            live_terms_ += result_.rows[i].size();
            for (const Entry& entry : result_.rows[i]) ++counts_[entry.col];
        }
        result_.nanoseconds += pass_nanoseconds();
        result_.held = context_.hold(real(sizeof(Entry) * (live_terms_ + result_.terms) + 80 * result_.rows.size()));
        context_.poll(1 - cols_left() / real(counts_.size()));
    }

    [[nodiscard]] double pass_nanoseconds() const {
        return 3 * rate::scalar_update * real(live_terms_ + 20 * live_.size());
    }

    [[nodiscard]] bool is_worth_a_round() const {
        const double area = real(live_.size()) * cols_left();
        if (context_.tuning.routes[Route::modular_core] != Choice::always && area < least_area) return false;
        const double dense_gain = 9 * rate::short_product * area * real(last_pivots_);
        return result_.pivots.empty() || (real(live_terms_) < most_density * area && dense_gain > pass_nanoseconds());
    }

    [[nodiscard]] Offer offer(std::size_t i) const {
        const std::vector<Entry>& row = result_.rows[i];
        Offer best{INFINITY, i};
        for (std::size_t k = 0, least = SIZE_MAX; k < row.size(); ++k) {
            if (counts_[row[k].col] >= least || !ring_.is_unit(row[k].value)) continue;
            least = counts_[row[k].col];
            best = {real(row.size() - 1) * real(least - 1), i, k};
        }
        return best;
    }

    void choose_pivots() {
        std::vector<Offer> offers(live_.size());
        Pace(context_).each(live_.size(), live_terms_, [&](std::size_t k) { offers[k] = offer(live_[k]); });
        std::erase_if(offers, [](const Offer& x) { return std::isinf(x.cost); });
        if (offers.empty()) return;
        const auto precedes = [](const Offer& x, const Offer& y) {
            return std::tie(x.cost, x.row) < std::tie(y.cost, y.row);
        };
        const auto nth = offers.begin() + static_cast<std::ptrdiff_t>(context_.tuning.sparse_round_share *
                                                                      std::min(real(offers.size() - 1), cols_left()));
        std::nth_element(offers.begin(), nth, offers.end(), precedes);
        std::erase_if(offers, [limit = nth->cost](const Offer& x) { return x.cost > limit; });
        std::ranges::sort(offers, precedes);
        Mask is_blocked(counts_.size());
        last_pivots_ = 0;
        for (const Offer& x : offers) {
            const std::vector<Entry>& row = result_.rows[x.row];
            const auto is_taken = [&](const Entry& entry) { return pivot_of_[entry.col] != no_index; };
            if (is_blocked[row[x.place].col] != 0 || std::ranges::any_of(row, is_taken)) continue;
            for (const Entry& entry : row) is_blocked[entry.col] = 1;
            take_pivot(x);
            if (++last_pivots_ == most_pivots) break;
        }
    }

    void take_pivot(const Offer& x) {
        std::vector<Entry>& row = result_.rows[x.row];
        const Entry pivot = std::exchange(row[x.place], row.back());
        row.pop_back();
        const auto inverse = static_cast<std::int64_t>(ring_.inverse(pivot.value));
        for (Entry& entry : row) entry.value = residue(-inverse * entry.value);
        pivot_of_[pivot.col] = result_.pivots.size();
        result_.pivot_rows.push_back(x.row);
        result_.pivot_cols.push_back(pivot.col);
        result_.pivots.push_back(pivot.value);
        inverses_.push_back(inverse);
        result_.terms += row.size() + counts_[pivot.col] - 1;
        updates_ += x.cost;
    }

    void update_rows(std::size_t first_pivot) {
        Mask is_pivot_row(result_.rows.size());
        for (const std::size_t i : std::span(result_.pivot_rows).subspan(first_pivot)) is_pivot_row[i] = 1;
        std::erase_if(live_, [&](std::size_t i) { return is_pivot_row[i] != 0; });
        const double nanoseconds = pass_nanoseconds() + 6 * rate::scalar_update * std::exchange(updates_, 0);
        result_.nanoseconds += nanoseconds;
        // Each band pays for a sum of its own.
        const std::size_t bands =
            std::min(live_.size(), static_cast<std::size_t>(nanoseconds / real(8 * counts_.size() + 100'000)) + 1);
        parallel_for(context_, bands, nanoseconds / real(bands + 1), [&](std::size_t band) {
            std::vector<std::int64_t> sums(counts_.size());
            std::vector<Entry> room;
            for (std::size_t k = live_.size() * band / bands; k < live_.size() * (band + 1) / bands; ++k)
                update_row(live_[k], sums, room);
        });
    }

    /// The sums are zero before and after.
    void update_row(std::size_t i, std::vector<std::int64_t>& sums, std::vector<Entry>& room) {
        std::vector<Entry>& row = result_.rows[i];
        room.clear();
        for (const Entry& entry : row) {
            const std::size_t k = pivot_of_[entry.col];
            if (k == no_index) continue;
            result_.lower[i].push_back({static_cast<std::uint32_t>(k), residue(-inverses_[k] * entry.value)});
            for (const Entry& added : result_.rows[result_.pivot_rows[k]]) {
                if (sums[added.col] == 0) room.push_back({added.col, 0});
                sums[added.col] += std::int64_t{entry.value} * added.value;
            }
            // Even a pivot that is alone in its row takes this entry away.
            room.push_back({entry.col, 0});
        }
        if (room.empty()) return;
        for (Entry& entry : row) {
            if (pivot_of_[entry.col] != no_index) entry.value = 0;
            if (sums[entry.col] != 0) entry.value = residue(entry.value + std::exchange(sums[entry.col], 0));
        }
        for (Entry& entry : room) entry.value = sums[entry.col] == 0 ? 0 : residue(std::exchange(sums[entry.col], 0));
        const auto is_gone = [](const Entry& entry) { return entry.value == 0; };
        std::erase_if(row, is_gone);
        std::erase_if(room, is_gone);
        row.reserve(row.size() + room.size());
        row.insert(row.end(), room.begin(), room.end());
    }

    Zmod<double> ring_;
    std::int64_t m_;
    Context& context_;
    Rounds result_;
    std::vector<std::int64_t> inverses_;
    /// The rows of the rest.
    Indices live_;
    std::vector<std::uint32_t> counts_;
    Indices pivot_of_;
    std::size_t live_terms_ = 0, last_pivots_ = 0;
    double updates_ = 0;
};

}  // namespace

Division Rounds::rest_division(const Context& context) const {
    const bool is_large = rest_rows.size() * rest_cols.size() >= context.tuning.least_divided_entries;
    return Division(rest_rows.size(), is_large ? context.options().ranks : nullptr);
}

template <class Word>
Grid<Word> Rounds::take_rest(Context& context) {
    const Division dealt = rest_division(context);
    context.require_memory(sizeof(Word) * real(rest_rows.size()) * real(rest_cols.size()) / real(dealt.holders()),
                           "the core modulo a prime");
    Indices places(pivot_cols.size() + rest_cols.size());
    for (std::size_t k = 0; k < rest_cols.size(); ++k) places[rest_cols[k]] = k;
    Grid<Word> rest(dealt.held(), rest_cols.size());
    Pace(context).each(rest_rows.size(), rest.rows() * rest.cols() / 8, [&](std::size_t i) {
        const std::vector<Entry> row = std::exchange(rows[rest_rows[i]], {});
        if (!dealt.holds(i)) return;
        for (const Entry& entry : row) rest(dealt.place(i), places[entry.col]) = static_cast<Word>(entry.value);
    });
    held.resize(real(sizeof(Entry) * terms));
    return rest;
}

template Grid<Short> Rounds::take_rest(Context&);
template Grid<double> Rounds::take_rest(Context&);

std::optional<Rounds> eliminate_in_rounds(const Compressed& a, std::size_t m, RoundLimits limits, Context& context) {
    return RoundTaker(a, m, context).run(limits);
}

}  // namespace smith::detail
