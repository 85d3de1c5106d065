// A cell with one side left can go together with that side, and nothing else changes: a coreduction. They cost a few
// bytes for each side, far less than elimination, and leave of a manifold little more than a cut. When none is left, a
// side is set aside as critical, and they go on. That is elimination with pivots of 1 and -1: each side that goes
// afterwards is replaced by its image, a combination of critical ones. Where the images grow long, the degree goes back
// to its first critical side, and leaves the choice of pivots to sparse elimination.
#include "objects/coreduction.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <numeric>
#include <queue>
#include <string>
#include <unordered_set>

#include "cost/model.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {
namespace {

using Pairs = std::vector<Coreduction::Pair>;

/// The cells of one degree, whose sides lie in the stage before and whose cofaces in the next.
class Layer {
public:
    Layer(const Cells& cells, std::size_t degree, bool is_downward)
        : cells_(cells), degree_(degree), is_downward_(is_downward) {}

    /// Each is valid until the next call.
    Incidences sides(std::uint32_t cell) { return cells_.neighbours(degree_, cell, is_downward_, room_); }
    Incidences cofaces(std::uint32_t cell) { return cells_.neighbours(degree_, cell, !is_downward_, room_); }
    [[nodiscard]] std::size_t scale(std::uint32_t cell) const { return cells_.scale(degree_, cell); }

private:
    const Cells& cells_;
    std::size_t degree_;
    bool is_downward_;
    Cells::Room room_{};
};

/// The cells that have one side left: the lowest scale first, and within it in the order of their arrival. So they
/// spread out evenly, and finish each small block before they leave it. Both keep cycles short.
class ReadyCells {
public:
    [[nodiscard]] bool empty() const { return filled_ == 0; }

    void push(std::uint32_t cell, std::size_t scale) {
        if (scale >= queues_.size()) queues_.resize(scale + 1);
        queues_[scale].push_back(cell);
        filled_ |= std::uint64_t{1} << scale;
    }

    std::uint32_t pop() {
        std::deque<std::uint32_t>& queue = queues_[std::countr_zero(filled_)];
        const std::uint32_t cell = queue.front();
        queue.pop_front();
        if (queue.empty()) filled_ &= filled_ - 1;
        return cell;
    }

private:
    std::vector<std::deque<std::uint32_t>> queues_;
    /// A bit for each that is not empty.
    std::uint64_t filled_ = 0;
};

/// What stands for each side in the small complex. Most images are zero, or that of a neighbour up to its sign.
class SideImages {
public:
    struct Weight {
        std::uint32_t side;
        std::int64_t value;
    };
    using Weights = std::span<const Weight>;

    /// Without a size, all images are zero and stay so.
    SideImages() = default;
    SideImages(std::size_t sides, Context& context)
        : held_(context.reserve(real(sides) * sizeof(Incidence), "the coreductions")), image_of_(sides, Incidence{0}) {}

    [[nodiscard]] bool are_zero() const { return image_of_.empty(); }

    /// The critical sides are numbered as they come.
    void make_critical(std::uint32_t side) {
        if (are_zero()) return;
        const Weight unit{static_cast<std::uint32_t>(sums_.size()), 1};
        sums_.push_back(0);
        units_.push_back(stored({&unit, 1}));
        image_of_[side] = Incidence::of(units_.back(), false);
    }

    /// Gives the side the image that makes that of the cell's boundary zero. Returns the number of terms that this has
    /// read, or no_index if the image cannot be stored.
    std::size_t eliminate(Incidence side, Incidences boundary) {
        const std::size_t terms = gather(boundary);
        if (gathered_.empty()) return 0;
        Incidence image = gathered_[0];
        if (gathered_.size() > 1) {
            const Weights weights = add_up();
            const auto is_large = [](const Weight& weight) { return std::abs(weight.value) > largest_weight; };
            if (ends_.size() + image_of_.size() > most_cells || std::ranges::any_of(weights, is_large)) return no_index;
            const bool is_single = weights.size() == 1 && std::abs(weights[0].value) == 1;
            image = is_single ? Incidence::of(units_[weights[0].side], weights[0].value < 0)
                              : Incidence::of(weights.empty() ? 0 : stored(weights), false);
        }
        image_of_[side.cell()] = Incidence::of(image.cell(), image.is_negative() == side.is_negative());
        return gathered_.size() > 1 ? terms : 0;
    }

    /// Collects the signed images of a boundary, less pairs that cancel. Returns the number of their terms.
    std::size_t gather(Incidences boundary) {
        gathered_.clear();
        for (const Incidence side : are_zero() ? Incidences() : boundary) {
            const Incidence image = image_of_[side.cell()];
            if (image.cell() == 0) continue;
            const Incidence term = Incidence::of(image.cell(), image.is_negative() != side.is_negative());
            constexpr std::ptrdiff_t most_compared = 8;
            const auto opposite =
                std::find_if(gathered_.end() - std::min(most_compared, std::ssize(gathered_)), gathered_.end(),
                             [&](Incidence x) { return (x.packed ^ term.packed) == 1; });
            if (opposite == gathered_.end()) {
                gathered_.push_back(term);
            } else {
                gathered_.erase(opposite);
            }
        }
        std::size_t terms = 0;
        for (const Incidence image : gathered_) terms += weights_of(image.cell()).size();
        return terms;
    }

    /// The sum of what was gathered, in no order. It is valid until the next call.
    Weights add_up() {
        sum_.clear();
        for (const Incidence image : gathered_) {
            for (const Weight& weight : weights_of(image.cell())) {
                if (sums_[weight.side] == 0) sum_.push_back({weight.side, 0});
                sums_[weight.side] += image.sign() * weight.value;
            }
        }
        for (Weight& weight : sum_) weight.value = std::exchange(sums_[weight.side], 0);
        std::erase_if(sum_, [](const Weight& weight) { return weight.value == 0; });
        return sum_;
    }

    [[nodiscard]] std::size_t length(std::uint32_t side) const {
        return are_zero() ? 0 : weights_of(image_of_[side].cell()).size();
    }

private:
    /// A sum of most_cells such fits in a word.
    static constexpr std::int64_t largest_weight = 1 << 20;

    [[nodiscard]] Weights weights_of(std::size_t image) const {
        return image == 0 ? Weights() : Weights(weights_).subspan(ends_[image - 1], ends_[image] - ends_[image - 1]);
    }

    std::uint32_t stored(Weights weights) {
        weights_.insert(weights_.end(), weights.begin(), weights.end());
        ends_.push_back(weights_.size());
        if (constexpr std::size_t between_counts = 1 << 12; ends_.size() % between_counts == 0) {
            held_.resize(real(image_of_.size()) * sizeof(Incidence) + real(weights_.size()) * sizeof(Weight) +
                         real(ends_.size()) * sizeof(std::size_t));
        }
        return static_cast<std::uint32_t>(ends_.size() - 1);
    }

    Reservation held_;
    /// In place of a cell, the number of an image. Number 0 is zero.
    std::vector<Incidence> image_of_;
    std::vector<Weight> weights_;
    Indices ends_{0};
    /// For each critical side: its own image, and a sum that is zero between calls.
    std::vector<std::uint32_t> units_;
    std::vector<std::int64_t> sums_;
    std::vector<Incidence> gathered_;
    std::vector<Weight> sum_;
};

/// Pairs the cells of one degree with their sides, until no side is left.
class Pairing {
public:
    /// `pairs` may be null.
    Pairing(const Layer& lower, const Layer& upper, Mask& sides, Mask& cells, Pairs* pairs, Context& context)
        : lower_(lower),
          upper_(upper),
          sides_(sides),
          cells_(cells),
          pairs_(pairs),
          context_(context),
          pace_(context),
          left_(cells.size()) {
        pace_.ranges(cells.size(), 4 * cells.size(), [&](std::size_t begin, std::size_t end) {
            Layer layer = upper_;
            for (auto cell = static_cast<std::uint32_t>(begin); cell < end; ++cell) {
                if (cells[cell] == 0) continue;
                std::size_t count = 0;
                for (const Incidence side : layer.sides(cell)) count += sides[side.cell()];
                left_[cell] = static_cast<unsigned char>(std::min(count, too_many));
            }
        });
    }

    /// Returns the critical sides. Between vertices and edges the images are not needed: no edge keeps a boundary.
    std::vector<std::uint32_t> run(bool is_graph, SideImages& images) {
        images = {};
        for (std::uint32_t cell = 0; cell < left_.size(); ++cell) {
            if (left_[cell] == 1) ready_.push(cell, upper_.scale(cell));
        }
        remove_pairs(images);
        const double entries = real(std::accumulate(left_.begin(), left_.end(), std::size_t{0}));
        if (is_graph || entries == 0) return set_all_aside(images);
        // Images of a few terms on average are cheaper than elimination, and leave it no worse a matrix.
        constexpr double most_growth = 4;
        allowance_ = most_growth * entries;
        const Reservation held = context_.reserve(real(sides_.size() + cells_.size()), "the coreductions");
        Mask sides = sides_, cells = cells_;
        const std::size_t pairs = pairs_ == nullptr ? 0 : pairs_->size();
        images = SideImages(sides_.size(), context_);
        std::vector<std::uint32_t> critical = set_all_aside(images);
        if (allowance_ >= 0) return critical;
        context_.record_step([] { return "coreductions: the images grow, so a cut is left to elimination"; });
        cells_ = std::move(cells);
        if (pairs_ != nullptr) pairs_->resize(pairs);
        critical.clear();
        images = {};
        images = SideImages(sides.size(), context_);
        for (std::uint32_t side = 0; side < sides.size(); ++side) {
            pace_.count();
            if (sides[side] == 0) continue;
            critical.push_back(side);
            images.make_critical(side);
        }
        return critical;
    }

private:
    /// A cell with so many sides is never paired.
    static constexpr std::size_t too_many = 255;

    std::vector<std::uint32_t> set_all_aside(SideImages& images) {
        std::vector<std::uint32_t> critical;
        for (std::uint32_t side = 0; side < sides_.size() && allowance_ >= 0; ++side) {
            if (sides_[side] == 0) continue;
            critical.push_back(side);
            images.make_critical(side);
            remove_side(side, images);
            remove_pairs(images);
        }
        return critical;
    }

    void remove_side(std::uint32_t side, SideImages& images) {
        sides_[side] = 0;
        const Incidences cofaces = lower_.cofaces(side);
        pace_.count(1 + cofaces.size());
        for (const Incidence coface : cofaces) {
            unsigned char& left = left_[coface.cell()];
            if (left == too_many) {
                allowance_ -= real(images.length(side));
            } else if (left != 0 && --left == 1) {
                ready_.push(coface.cell(), upper_.scale(coface.cell()));
            } else if (left == 0 && !images.are_zero() && cells_[coface.cell()] != 0) {
                allowance_ -= real(images.gather(upper_.sides(coface.cell())));
            }
        }
    }

    void remove_pairs(SideImages& images) {
        while (!ready_.empty() && allowance_ >= 0) {
            const std::uint32_t cell = ready_.pop();
            if (left_[cell] != 1) continue;
            const Incidences boundary = upper_.sides(cell);
            const Incidence side = *std::ranges::find_if(boundary, [&](Incidence x) { return sides_[x.cell()] != 0; });
            cells_[cell] = 0;
            if (pairs_ != nullptr) pairs_->push_back({side, cell});
            if (!images.are_zero()) allowance_ -= real(images.eliminate(side, boundary));
            remove_side(side.cell(), images);
        }
    }

    Layer lower_, upper_;
    Mask& sides_;
    Mask& cells_;
    Pairs* pairs_;
    Context& context_;
    Pace pace_;
    /// The number of sides that each cell has left.
    std::vector<unsigned char> left_;
    ReadyCells ready_;
    /// How many more terms may be read, to make images and later the boundaries of the cells that stay.
    double allowance_ = 0;
};

/// A row for each of the cells, with the image of its boundary. With `drops_repeats`, the cells are left out whose rows
/// are zero or repeat an earlier short one up to its sign.
SparseMatrix boundary_rows(Layer layer, std::vector<std::uint32_t>& cells, SideImages& images, std::size_t sides,
                           bool drops_repeats, Context& context) {
    if (images.are_zero() && drops_repeats) cells.clear();
    if (images.are_zero()) return {cells.size(), sides, {}};
    std::vector<SparseMatrix::Entry> entries;
    std::vector<SideImages::Weight> row;
    std::unordered_set<std::string> seen;
    std::size_t rows = 0;
    Pace pace(context);
    for (const std::uint32_t cell : cells) {
        images.gather(layer.sides(cell));
        const SideImages::Weights weights = images.add_up();
        pace.count(1 + weights.size());
        if (drops_repeats && weights.empty()) continue;
        row.assign(weights.begin(), weights.end());
        std::ranges::sort(row, {}, &SideImages::Weight::side);
        // Rows repeat where there are far more of them than sides.
        if (constexpr std::size_t many = 16; drops_repeats && cells.size() > many * sides) {
            std::string key;
            for (const auto& [side, value] : row) {
                const std::array<std::int64_t, 2> term{side, row[0].value < 0 ? -value : value};
                key.append(reinterpret_cast<const char*>(term.data()), sizeof(term));
            }
            if (seen.contains(key)) continue;
            if (seen.size() < many * sides) seen.insert(std::move(key));
        }
        if (const std::size_t needed = entries.size() + row.size(); needed > entries.capacity()) {
            context.require_memory(2 * real(needed) * sizeof(SparseMatrix::Entry), "a boundary map");
            entries.reserve(2 * needed);
        }
        for (const auto& [side, value] : row) entries.push_back({rows, side, value});
        cells[rows++] = cell;
    }
    cells.resize(rows);
    return {rows, sides, std::move(entries)};
}

}  // namespace

Coreduction::Coreduction(const Cells& cells, std::vector<Mask> present, const Sweep& sweep, Context& context)
    : cells_(cells), sweep_(sweep), stages_(present.size()), held_(context.hold(0)) {
    const Phase phase(context, "coreductions");
    if (sweep.is_downward) std::ranges::reverse(present);
    double marks = 0;
    for (const Mask& mask : present) marks += real(mask.size());
    const Reservation held = context.reserve(2 * marks, "the coreductions");
    Reservation maps_held = context.hold(0);
    const auto layer = [&](std::size_t s) { return Layer(cells, degree_at(s), sweep.is_downward); };
    SideImages images, earlier_images;
    for (std::size_t s = 0; s < stages_.size(); ++s) {
        Stage& stage = stages_[s];
        stage.size = present[s].size();
        const bool is_last = s + 1 == stages_.size();
        if (is_last) {
            for (std::uint32_t cell = 0; cell < stage.size; ++cell) {
                if (present[s][cell] != 0) stage.critical.push_back(cell);
            }
        } else {
            if (sweep.keeps_way_back) {
                const auto most_pairs = static_cast<std::size_t>(std::ranges::count(present[s], 1));
                context.require_memory(real(most_pairs) * sizeof(Pair), "the way back through the coreductions");
                stage.pairs.reserve(most_pairs);
            }
            Pairs* pairs = sweep.keeps_way_back ? &stage.pairs : nullptr;
            stage.critical = Pairing(layer(s), layer(s + 1), present[s], present[s + 1], pairs, context)
                                 .run(!sweep.is_downward && degree_at(s) == 0, images);
            held_.resize(held_.bytes() + real(stage.pairs.size()) * sizeof(Pair));
        }
        present[s] = Mask();
        if (s > 0) {
            SparseMatrix rows = boundary_rows(layer(s), stage.critical, earlier_images, stages_[s - 1].critical.size(),
                                              is_last && sweep.is_cut, context);
            boundaries_.push_back(sweep.is_downward ? std::move(rows) : transposed(rows, context));
            maps_held.resize(maps_held.bytes() + bytes_of(boundaries_.back(), context));
        }
        earlier_images = std::exchange(images, {});
    }
    if (sweep.is_downward) std::ranges::reverse(boundaries_);
}

// A chain takes in paired cells until its boundary has no paired side. Each pair brings only earlier ones into the
// boundary, so they are taken from the last. For a cochain, exchange cells with sides and earlier with later.
Vectors Coreduction::lifted(std::size_t degree, Vectors vectors, bool are_cochains, Context& context) const {
    if (vectors.empty()) return vectors;
    const Phase phase(context, "carrying back");
    const std::size_t s = sweep_.is_downward ? sweep_.window.last - degree : degree - sweep_.window.first;
    for (Vector& vector : vectors) {
        for (Term& term : vector) term.col = stages_[s].critical[term.col];
    }
    const bool takes_cells = are_cochains == sweep_.is_downward;
    if (takes_cells ? s == 0 : s + 1 == stages_.size()) return vectors;
    const Pairs& pairs = stages_[takes_cells ? s - 1 : s].pairs;
    const std::size_t size = stages_[takes_cells ? s - 1 : s + 1].size;
    Reservation held = context.reserve(real(size) * sizeof(std::uint32_t) + real(pairs.size()) * sizeof(Integer),
                                       "carrying the cycles back");
    // The pair with the highest rank goes first. Rank 0 is for the neighbours that are in none.
    const auto pair_of = [&](std::size_t rank) { return pairs[takes_cells ? rank - 1 : pairs.size() - rank]; };
    std::vector<std::uint32_t> rank_of(size);
    Pace pace(context);
    pace.each(pairs.size(), 2 * pairs.size(), [&](std::size_t i) {
        const Pair pair = pair_of(i + 1);
        rank_of[takes_cells ? pair.side.cell() : pair.cell] = static_cast<std::uint32_t>(i + 1);
    });
    std::vector<Integer> excess(pairs.size() + 1);
    std::priority_queue<std::uint32_t> waiting;
    Layer layer(cells_, degree, sweep_.is_downward);
    const auto spread = [&](const Term& term, std::uint32_t settled) {
        const auto cell = static_cast<std::uint32_t>(term.col);
        for (const Incidence neighbour : takes_cells ? layer.sides(cell) : layer.cofaces(cell)) {
            const std::uint32_t rank = rank_of[neighbour.cell()];
            if (rank == 0 || rank == settled) continue;
            if (is_zero(excess[rank])) waiting.push(rank);
            neighbour.is_negative() ? excess[rank] -= term.value : excess[rank] += term.value;
        }
        pace.count(8);
    };
    for (Vector& vector : vectors) {
        for (const Term& term : vector) spread(term, 0);
        while (!waiting.empty()) {
            const std::uint32_t rank = waiting.top();
            waiting.pop();
            if (is_zero(excess[rank])) continue;
            const Pair pair = pair_of(rank);
            Integer value = std::exchange(excess[rank], 0);
            vector.push_back({takes_cells ? pair.cell : pair.side.cell(), pair.side.is_negative() ? value : -value});
            spread(vector.back(), rank);
        }
        context.require_memory(real(bytes_of(vector)), "carrying the cycles back");
        held.resize(held.bytes() + real(bytes_of(vector)));
    }
    return vectors;
}

}  // namespace smith::detail
