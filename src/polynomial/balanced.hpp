// The Smith form over GF(p)[x], by Euclid's algorithm with the degrees of the rows kept in balance.
//
// A column is cleared one leading coefficient at a time, each by the row that raises the degree least. So what the
// column loses is shared among all rows, where the plain algorithm doubles their degree with each column. With D the
// sum of the degrees of the rows, a column costs about D^2 operations.
#pragma once

#include <functional>
#include <optional>

#include "polynomial/chain.hpp"
#include "polynomial/layered.hpp"

namespace smith::detail {

template <class Word>
class BalancedEuclid {
public:
    using Row = LayeredRow<Word>;

    /// For a caller that follows the generators of the cokernel, one for each column, under its first index.
    struct Follower {
        /// The generator is replaced by the sum over j of entry j of the row times generator names[j].
        std::function<void(std::size_t generator, const Row& sum, const Indices& names)> replace;
        /// The generator is that of the next factor other than 1.
        std::function<void(std::size_t generator)> split_off;
    };

    /// The rows are the relations.
    BalancedEuclid(std::vector<Row> rows, std::size_t cols, const Zmod<Word>& field, const Follower* follower = nullptr)
        : rows_(std::move(rows)),
          names_(index_range(0, cols)),
          live_(names_),
          field_(field),
          follower_(follower),
          poller_(field.context()) {}

    /// Each turn removes a column. Tests lower the percentage to which the degrees may grow.
    FactorChain run(std::size_t growth_percent = 150) && {
        while (!rows_.empty() && !live_.empty()) {
            limit_degrees(growth_percent);
            std::size_t col = live_.back();
            if (const std::optional<std::size_t> row = find_unit_pivot(col)) split_off(*row, col);
            std::erase(live_, col);
            if (8 * live_.size() <= 7 * names_.size()) drop_dead_columns();
        }
        chain_.leading = polynomial_of(std::vector{leading_}, field_);
        return std::move(chain_);
    }

private:
    struct Entry {
        Row* row;
        std::size_t length;

        /// A row that it reduces gets this much more degree than that row's entry has.
        [[nodiscard]] std::size_t excess() const { return row->layers() - length; }
    };

    static constexpr double nanoseconds_per_word = std::is_same_v<Word, Integer> ? 100
                                                   : std::is_same_v<Word, Long>  ? 2
                                                                                 : sizeof(Word) / 40.0;

    /// Leaves the gcd of the column in one row, which it returns, and zeros in the others. Each turn shortens an entry.
    std::optional<std::size_t> clear_column(std::size_t col) {
        std::vector<Entry> entries;
        for (Row& row : rows_) {
            if (const std::size_t length = row.length(col); length != 0) entries.push_back({&row, length});
        }
        while (entries.size() > 1) {
            const std::size_t longest = std::ranges::max(entries, {}, &Entry::length).length;
            const auto is_longest = [&](const Entry& entry) { return entry.length == longest; };
            auto end = std::partition(entries.begin(), entries.end(), is_longest);
            const auto best = std::ranges::min_element(
                entries.begin() + (end - entries.begin() == 1 ? 1 : 0), entries.end(), {},
                [](const Entry& entry) { return std::tuple(entry.excess(), entry.length, entry.row); });
            const Entry pivot = *best;
            if (best < end) std::iter_swap(best, --end);
            shorten({entries.begin(), end}, pivot, col);
            std::erase_if(entries, [](const Entry& entry) { return entry.length == 0; });
        }
        if (entries.empty()) return std::nullopt;
        return static_cast<std::size_t>(entries.front().row - rows_.data());
    }

    void shorten(std::span<Entry> entries, const Entry& pivot, std::size_t col) {
        const Word scale = field_.negative(field_.inverse((*pivot.row)(pivot.length - 1, col)));
        const double nanoseconds = nanoseconds_per_word * static_cast<double>(pivot.row->size());
        parallel_for(field_.context(), entries.size(), nanoseconds, [&](std::size_t k) {
            auto& [row, length] = entries[k];
            row->add_multiple(*pivot.row, field_.times((*row)(length - 1, col), scale), length - pivot.length, field_);
            length = row->length(col, length);
        });
        poller_.add(entries.size() * pivot.row->size());
    }

    /// Returns a row with a unit that is alone in its column, perhaps another column, once the gcd of all entries has
    /// been divided out. Empty if the column is zero. Each turn finds a pivot of lower degree.
    std::optional<std::size_t> find_unit_pivot(std::size_t& col) {
        for (std::optional<std::size_t> place; (place = clear_column(col));) {
            Row& row = rows_[*place];
            if (row.length(col) == 1) return place;
            const std::vector<Word> pivot = make_monic(row, col);
            std::optional<std::size_t> rest = reduce_row(row, col, pivot);
            if (!rest) {
                const Row* const obstacle = divide_all(pivot);
                if (obstacle == nullptr) return place;
                row.add_multiple(*obstacle, 1, 0, field_);
                rest = reduce_row(row, col, pivot);
            }
            col = rest.value();
        }
        return std::nullopt;
    }

    std::vector<Word> make_monic(Row& row, std::size_t col) {
        std::vector<Word> entry(row.length(col));
        const Word leading = row(entry.size() - 1, col);
        leading_ = field_.times(leading_, leading);
        row.scale(field_.inverse(leading), field_);
        for (std::size_t k = 0; k < entry.size(); ++k) entry[k] = row(k, col);
        return entry;
    }

    /// Reduces the other entries modulo the pivot, by column operations that change no other row. Returns the last
    /// column with a remainder.
    std::optional<std::size_t> reduce_row(Row& row, std::size_t col, const std::vector<Word>& pivot) {
        poller_.add(row.size() * pivot.size());
        const Row quotients = row.divide(pivot, field_);
        if (follower_ != nullptr) follower_->replace(names_[col], quotients, names_);
        const auto rest = std::find_if(live_.rbegin(), live_.rend(), [&](std::size_t j) { return row.length(j) != 0; });
        Row alone(names_.size(), pivot.size());
        for (std::size_t k = 0; k < pivot.size(); ++k) alone(k, col) = pivot[k];
        row.add_multiple(alone, 1, 0, field_);
        return rest == live_.rend() ? std::nullopt : std::optional(*rest);
    }

    /// Divides every entry, or else returns a row that has a remainder.
    const Row* divide_all(const std::vector<Word>& divisor) {
        std::vector<Row> quotients;
        // The last rows are the nearest, where the matrix is triangular by blocks.
        for (auto row = rows_.rbegin(); row != rows_.rend(); ++row) {
            Row rest = *row;
            poller_.add(rest.size() * divisor.size());
            quotients.push_back(rest.divide(divisor, field_));
            if (rest.layers() != 0) return &*row;
        }
        std::move(quotients.rbegin(), quotients.rend(), rows_.begin());
        chain_.steps.push_back({chain_.rank, polynomial_of(divisor, field_)});
        return nullptr;
    }

    void split_off(std::size_t place, std::size_t col) {
        Row& row = rows_[place];
        const auto columns_before = static_cast<std::size_t>(std::ranges::lower_bound(live_, col) - live_.begin());
        leading_ =
            field_.times(leading_, (place + columns_before) % 2 == 0 ? row(0, col) : field_.negative(row(0, col)));
        if (follower_ != nullptr && !chain_.steps.empty()) {
            follower_->replace(names_[col], row, names_);
            follower_->split_off(names_[col]);
        }
        rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(place));
        ++chain_.rank;
    }

    void drop_dead_columns() {
        for (Row& row : rows_) row.keep_columns(live_);
        for (std::size_t j = 0; j < live_.size(); ++j) names_[j] = names_[std::exchange(live_[j], j)];
        names_.resize(live_.size());
    }

    [[nodiscard]] std::size_t total_layers() const {
        std::size_t total = 0;
        for (const Row& row : rows_) total += row.layers();
        return total;
    }

    /// The balance is no guarantee. Where the degrees have grown too much, they are brought to their least.
    void limit_degrees(std::size_t growth_percent) {
        const std::size_t total = total_layers();
        least_total_ = std::min(least_total_, total);
        if (100 * total > growth_percent * least_total_) {
            minimise_degrees();
            least_total_ = total_layers();
        }
        const std::size_t word_bytes =
            sizeof(Word) + (std::is_same_v<Word, Integer> ? bit_length(field_.modulus()) / 8 : 0);
        const auto bytes = static_cast<double>(total * names_.size() * word_bytes);
        if (bytes <= held_.bytes()) return;
        held_.resize(0);
        held_ = field_.context().reserve(bytes, "the rows of polynomials");
    }

    /// The weak Popov form of Mulders and Storjohann, in which no two top layers end in one column. Each step lowers
    /// the degree of a row, or moves that end to the left.
    void minimise_degrees() {
        std::vector<Row*> owners(names_.size(), nullptr);
        for (Row& next : rows_) {
            for (Row* row = &next; row != nullptr && row->layers() != 0;) {
                const std::size_t col = row->last_column_of(row->layers() - 1);
                Row*& owner = owners[col];
                if (owner == nullptr || owner->layers() > row->layers()) std::swap(owner, row);
                if (row == nullptr) break;
                const Word scale = field_.negative(field_.inverse((*owner)(owner->layers() - 1, col)));
                row->add_multiple(*owner, field_.times((*row)(row->layers() - 1, col), scale),
                                  row->layers() - owner->layers(), field_);
                poller_.add(owner->size());
            }
        }
    }

    std::vector<Row> rows_;
    /// The first index of each stored column, and the stored columns that are still in play. The others are zero.
    Indices names_, live_;
    const Zmod<Word>& field_;
    const Follower* follower_;
    WorkPoller poller_;
    FactorChain chain_;
    Word leading_ = 1;
    std::size_t least_total_ = SIZE_MAX;
    Reservation held_;
};

}  // namespace smith::detail
