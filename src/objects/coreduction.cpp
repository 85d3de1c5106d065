// A cell with one side left can go together with that side, and nothing else changes: a coreduction. Taking one vertex
// out of each component starts them off. They cost a few bytes for each side, far less than elimination, and leave of a
// manifold little more than a cut.
#include "objects/coreduction.hpp"

#include "arith/pace.hpp"

namespace smith::detail {
namespace {

using Survivors = std::vector<bool>;

/// Pairs the cells of one dimension with their sides.
class Pairing {
public:
    Pairing(const Cofaces& cofaces, Survivors& sides, Survivors& cells, Context& context)
        : cofaces_(cofaces), sides_(sides), cells_(cells), pace_(context), left_(cells.size()) {
        for (std::uint32_t side = 0; side < sides.size(); ++side) {
            if (!sides[side]) continue;
            pace_.count(cofaces[side].size());
            for (const std::uint32_t cell : cofaces[side])
                left_[cell] = {left_[cell].count + 1, left_[cell].sum ^ side};
        }
        for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
            if (left_[cell].count == 1) queue_.push_back(cell);
        }
    }

    void remove_side(std::uint32_t side) {
        sides_[side] = false;
        for (const std::uint32_t cell : cofaces_[side]) {
            left_[cell].sum ^= side;
            if (--left_[cell].count == 1) queue_.push_back(cell);
        }
    }

    void remove_pairs() {
        for (; next_ < queue_.size(); ++next_) {
            pace_.count();
            const std::uint32_t cell = queue_[next_];
            if (left_[cell].count != 1) continue;
            cells_[cell] = false;
            remove_side(left_[cell].sum);
        }
    }

private:
    /// The sides that a cell has left. The exclusive or of their numbers names the last.
    struct SidesLeft {
        std::uint32_t count = 0;
        std::uint32_t sum = 0;
    };

    const Cofaces& cofaces_;
    Survivors& sides_;
    Survivors& cells_;
    Pace pace_;
    std::vector<SidesLeft> left_;
    std::vector<std::uint32_t> queue_;
    std::size_t next_ = 0;
};

SparseMatrix surviving_map(const Cofaces& cofaces, const Survivors& sides, const Survivors& cells, Context& context) {
    std::vector<std::uint32_t> place(cells.size());
    std::uint32_t cols = 0;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) place[cell] = cells[cell] ? cols++ : 0;
    std::size_t most_entries = 0;
    for (std::size_t side = 0; side < sides.size(); ++side) most_entries += sides[side] ? cofaces[side].size() : 0;
    context.require_memory(static_cast<double>(most_entries) * sizeof(SparseMatrix::Entry), "a boundary map");
    std::vector<SparseMatrix::Entry> entries;
    entries.reserve(most_entries);
    std::size_t rows = 0;
    Pace pace(context);
    for (std::size_t side = 0; side < sides.size(); ++side) {
        if (!sides[side]) continue;
        pace.count(cofaces[side].size());
        for (std::size_t at = cofaces.starts[side]; at < cofaces.starts[side + 1]; ++at) {
            if (cells[cofaces.cells[at]]) entries.push_back({rows, place[cofaces.cells[at]], cofaces.signs[at]});
        }
        ++rows;
    }
    return {rows, cols, std::move(entries)};
}

}  // namespace

Coreduced coreduce(std::vector<Cofaces> cofaces, Context& context) {
    const Phase phase(context, "coreductions");
    Coreduced result;
    std::vector<Survivors> survivors;
    survivors.reserve(cofaces.size());
    for (const Cofaces& level : cofaces) survivors.emplace_back(level.size(), true);
    for (std::size_t k = 0; k + 1 < cofaces.size(); ++k) {
        Pairing pairing(cofaces[k], survivors[k], survivors[k + 1], context);
        pairing.remove_pairs();
        for (std::uint32_t vertex = 0; k == 0 && vertex < survivors[0].size(); ++vertex) {
            if (!survivors[0][vertex]) continue;
            ++result.components;
            pairing.remove_side(vertex);
            pairing.remove_pairs();
        }
    }
    for (std::size_t k = 0; k + 1 < cofaces.size(); ++k) {
        result.boundaries.push_back(surviving_map(cofaces[k], survivors[k], survivors[k + 1], context));
        cofaces[k] = {};
    }
    return result;
}

}  // namespace smith::detail
