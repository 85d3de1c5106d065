// A front is factored as a dense matrix, subtracts its products from the later fronts that it meets, and is freed.
#include "coreless/fronts.hpp"

#include <algorithm>

#include "backend/cholesky.hpp"
#include "backend/parallel.hpp"
#include "certify/determinant_bound.hpp"

namespace smith::detail {
namespace {

/// With the scattering of its products.
double front_nanoseconds(double rows, double border) {
    const double products = rows * (rows * rows / 6 + rows * border / 2 + border * border / 2);
    return rate::double_product * products + rate::scalar_update * (border * border / 4 + 400);
}

/// From so many rows on, the pages below the diagonal of a front are never touched.
constexpr std::size_t least_halved_rows = 1500;

double front_bytes(double rows, double border) {
    return sizeof(double) * rows * (rows / (rows < least_halved_rows ? 1 : 2) + border);
}

}  // namespace

Fronts::Fronts(const Compressed& cliques, GroupedOrder order, Context& context)
    : order_(std::move(order.order)), places_(cliques.cols) {
    for (std::size_t k = 0; k < order_.size(); ++k) places_[order_[k]] = k;
    find_borders(cliques, order.ends, context);
    join_last_fronts();
}

// A clique belongs to the front of its first member, and so does the border of a front.
void Fronts::find_borders(const Compressed& cliques, const Indices& ends, Context& context) {
    Indices owners;
    for (std::size_t f = 0; f < ends.size(); ++f) owners.resize(ends[f], f);
    std::vector<std::vector<std::uint32_t>> waiting(ends.size());
    Pace pace(context);
    for (std::size_t i = 0; i < cliques.rows(); ++i) {
        pace.count(cliques.length(i));
        std::size_t first = no_index;
        cliques.for_each_in_row(i, [&](std::size_t j, double) { first = std::min(first, places_[j]); });
        cliques.for_each_in_row(i, [&](std::size_t j, double) {
            if (places_[j] >= ends[owners[first]])
                waiting[owners[first]].push_back(static_cast<std::uint32_t>(places_[j]));
        });
    }
    Indices seen_by(order_.size(), no_index);
    for (std::size_t f = 0; f < ends.size(); ++f) {
        Front& front = fronts_.emplace_back(Front{f == 0 ? 0 : ends[f - 1], ends[f], {}});
        pace.count(waiting[f].size());
        for (const std::uint32_t k : std::exchange(waiting[f], {})) {
            if (k >= front.end && std::exchange(seen_by[k], f) != f) front.border.push_back(k);
        }
        if (front.border.empty()) continue;
        std::ranges::sort(front.border);
        std::vector<std::uint32_t>& next = waiting[owners[front.border.front()]];
        next.insert(next.end(), front.border.begin(), front.border.end());
    }
}

// Thin fronts with long borders cost more in scattering than they save in products.
void Fronts::join_last_fronts() {
    std::size_t kept = 0;
    Cost so_far;
    cost_ = {INFINITY, 0};
    for (std::size_t f = 0; f < fronts_.size(); ++f) {
        const double rest = real(order_.size() - fronts_[f].begin);
        const Cost joined{so_far.nanoseconds + front_nanoseconds(rest, 0), so_far.bytes + front_bytes(rest, 0)};
        if (joined.nanoseconds < cost_.nanoseconds) {
            cost_ = joined;
            kept = f;
        }
        const double rows = real(fronts_[f].end - fronts_[f].begin);
        so_far.nanoseconds += front_nanoseconds(rows, real(fronts_[f].border.size()));
        so_far.bytes += front_bytes(rows, real(fronts_[f].border.size()));
    }
    fronts_.resize(kept + 1);
    fronts_.back() = {fronts_.back().begin, order_.size(), {}};
}

Indices Fronts::line_lengths() const {
    Indices lengths(order_.size());
    for (const Front& front : fronts_) {
        const std::size_t rows = front.end - front.begin;
        for (std::size_t k = front.begin; k < front.end; ++k) lengths[order_[k]] += rows + front.border.size();
        for (const std::uint32_t k : front.border) lengths[order_[k]] += rows;
    }
    return lengths;
}

class Fronts::Factoring {
public:
    Factoring(const Fronts& shape, const Row& row, const std::vector<double>& stretch, Context& context)
        : shape_(shape), row_(row), stretch_(stretch), context_(context), entries_(shape.fronts_.size()) {
        for (std::size_t f = 0; f < shape.fronts_.size(); ++f) owners_.resize(shape.fronts_[f].end, f);
    }

    std::optional<std::vector<double>> run() && {
        std::vector<double> diagonal;
        double done = 0;
        for (std::size_t f = 0; f < entries_.size(); ++f) {
            const Front& front = shape_.fronts_[f];
            const View<double> h = entries_of(f);
            const Division rows = rows_of(f);
            if (!cholesky(h, rows, least_bound_pivot, context_)) return std::nullopt;
            diagonal.resize(front.end);
            for (std::size_t k = 0; k < h.rows(); ++k) diagonal[front.begin + rows.line(k)] = h(k, rows.line(k));
            rows.join(std::span(diagonal).subspan(front.begin), std::plus());
            subtract_products(front, h.col_range(rows.count(), h.cols()));
            entries_[f] = {};
            done += front_nanoseconds(real(rows.count()), real(front.border.size()));
            context_.poll(done / shape_.cost_.nanoseconds);
        }
        return diagonal;
    }

private:
    /// The ranks divide the last front, which as a rule is most of the work and gets most of the products.
    [[nodiscard]] Division rows_of(std::size_t f) const {
        const std::size_t rows = shape_.fronts_[f].end - shape_.fronts_[f].begin;
        const bool is_dealt = f + 1 == entries_.size() && rows * rows >= context_.tuning.least_divided_entries;
        return gram_rows(Division(rows, is_dealt ? context_.options().ranks : nullptr));
    }

    /// Where a place of the order is among the columns of a front.
    static std::size_t column_in(const Front& front, std::size_t place) {
        if (place < front.end) return place - front.begin;
        const auto later = std::ranges::lower_bound(front.border, place) - front.border.begin();
        return front.end - front.begin + static_cast<std::size_t>(later);
    }

    /// When it is first met, a front gets its entries of H.
    View<double> entries_of(std::size_t f) {
        if (entries_[f].cols() != 0) return entries_[f].view();
        const Front& front = shape_.fronts_[f];
        const Division rows = rows_of(f);
        Grid<double>& h = entries_[f] = Grid<double>(rows.held(), rows.count() + front.border.size(),
                                                     rows.count() < least_halved_rows ? Use::whole : Use::partial);
        parallel_for(context_, h.rows(), rate::scalar_update * real(h.cols()), [&](std::size_t place) {
            const std::size_t k = rows.line(place);
            const std::size_t i = shape_.order_[front.begin + k];
            double* row = h.row(place);
            // A fresh page that is read before it is written faults twice.
            std::fill(row + k, row + h.cols(), 0);
            row_(i, [&](std::size_t j, double term) {
                if (shape_.places_[j] >= front.begin + k) row[column_in(front, shape_.places_[j])] += term;
            });
            row[k] *= stretch_[i];
        });
        return h.view();
    }

    /// Some of a border's places, which are rows of one later front and in one of its bands.
    struct Target {
        std::size_t first, last, front;
    };

    void subtract_products(const Front& front, View<const double> r) {
        constexpr std::size_t band = 64;
        const std::vector<std::uint32_t>& border = front.border;
        std::vector<Target> targets;
        for (std::size_t k = 0; k < border.size(); ++k) {
            const std::size_t owner = owners_[border[k]];
            const auto band_of = [&](std::size_t at) { return (border[at] - shape_.fronts_[owner].begin) / gram_band; };
            if (targets.empty() || targets.back().front != owner || k - targets.back().first == band ||
                (owner + 1 == entries_.size() && band_of(k) != band_of(k - 1))) {
                entries_of(owner);
                targets.push_back({k, k, owner});
            }
            targets.back().last = k + 1;
        }
        const double nanoseconds = front_nanoseconds(real(r.rows()), real(border.size())) / real(targets.size() + 1);
        parallel_for(
            context_, targets.size(), nanoseconds, [&](std::size_t t) { subtract_from(targets[t], border, r); },
            IndexCosts::uneven);
    }

    void subtract_from(const Target& target, const std::vector<std::uint32_t>& border, View<const double> r) {
        const Front& front = shape_.fronts_[target.front];
        const Division rows = rows_of(target.front);
        if (!rows.holds(border[target.first] - front.begin)) return;
        const std::size_t width = border.size() - target.first;
        // Both lists ascend, and the later front has every place of this one from its own rows on.
        Indices columns(width);
        for (std::size_t k = 0, at = 0; k < width; ++k) {
            const std::size_t place = border[target.first + k];
            while (place >= front.end && front.border[at] != place) ++at;
            columns[k] = place < front.end ? place - front.begin : front.end - front.begin + at;
        }
        // A tile of the products stays in the cache until it is scattered.
        constexpr std::size_t tile_width = 240;
        const std::size_t height = target.last - target.first;
        Grid<double> tile(height, std::min(width, tile_width));
        for (std::size_t left = 0; left < width; left += tile_width) {
            const std::size_t right = std::min(left + tile_width, width);
            add_real_product(tile.view().col_range(0, right - left), 1, r.col_range(target.first, target.last),
                             r.col_range(target.first + left, target.first + right), Transposed::left, context_);
            for (std::size_t i = 0; i < height; ++i) {
                double* row = entries_[target.front].row(rows.place(columns[i]));
                for (std::size_t k = std::max(i, left); k < right; ++k) row[columns[k]] -= tile(i, k - left);
                std::fill_n(tile.row(i), right - left, 0);
            }
        }
    }

    const Fronts& shape_;
    const Row& row_;
    const std::vector<double>& stretch_;
    Context& context_;
    Indices owners_;
    std::vector<Grid<double>> entries_;
};

std::optional<std::vector<double>> Fronts::diagonal(const Row& row, const std::vector<double>& stretch,
                                                    Context& context) const {
    const Reservation held = context.reserve(cost_.bytes, "the determinant bound");
    return Factoring(*this, row, stretch, context).run();
}

}  // namespace smith::detail
