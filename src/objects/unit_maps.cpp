#include "objects/unit_maps.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "arith/pace.hpp"
#include "base/fmpz.hpp"
#include "cost/model.hpp"
#include "objects/coreduction.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

/// The entries of each row of a map, or of each column.
class IncidenceLists {
public:
    IncidenceLists(const SparseMatrix& map, bool by_rows, Pace pace)
        : starts_((by_rows ? map.rows() : map.cols()) + 2), incidences_(map.entries().size()) {
        for (const auto& entry : map.entries()) ++starts_[(by_rows ? entry.row : entry.col) + 2];
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (const auto& [row, col, value] : map.entries()) {
            pace.count();
            incidences_[starts_[(by_rows ? row : col) + 1]++] = Incidence::of(by_rows ? col : row, *raw(value) < 0);
        }
    }

    Incidences operator[](std::size_t line) const {
        return Incidences(incidences_).subspan(starts_[line], starts_[line + 1] - starts_[line]);
    }

private:
    Indices starts_;
    std::vector<Incidence> incidences_;
};

/// The degrees count from 1, since coreductions take the cells of degrees 0 and 1 for a graph.
class UnitMaps final : public Cells {
public:
    UnitMaps(std::span<const SparseMatrix> maps, Context& context) {
        for (const SparseMatrix& map : maps) {
            cofaces_.emplace_back(map, true, context);
            sides_.emplace_back(map, false, context);
        }
    }

    [[nodiscard]] Incidences neighbours(std::size_t degree, std::uint32_t cell, bool are_cofaces,
                                        Room& /*room*/) const override {
        return are_cofaces ? cofaces_[degree - 1][cell] : sides_[degree - 2][cell];
    }

private:
    std::vector<IncidenceLists> sides_, cofaces_;
};

/// As many maps, with the same groups.
std::optional<std::vector<SparseMatrix>> coreduced(std::span<const SparseMatrix> maps, Context& context) {
    std::size_t entries = 0;
    double bytes = 0;
    for (const SparseMatrix& map : maps) {
        context.poll();
        if (std::max(map.rows(), map.cols()) >= most_cells ||
            !std::ranges::all_of(map.entries(), is_unit, &SparseMatrix::Entry::value))
            return std::nullopt;
        entries += map.entries().size();
        bytes +=
            real(2 * sizeof(Incidence) * map.entries().size() + 2 * sizeof(std::size_t) * (map.rows() + map.cols()));
    }
    // The images of the sides may have a few times as many terms as the maps.
    constexpr double bytes_per_entry = 150;
    if (maps.size() < 2 || entries < context.tuning.least_coreduced_entries ||
        !context.fits(bytes + bytes_per_entry * real(entries)))
        return std::nullopt;
    const Reservation held = context.hold(bytes);
    const UnitMaps cells(maps, context);
    std::vector<Mask> present{Mask(maps.front().rows(), 1)};
    for (const SparseMatrix& map : maps) present.emplace_back(map.cols(), 1);
    return Coreduction(cells, std::move(present), {{1, maps.size() + 1}}, context).take_boundaries();
}

}  // namespace

std::vector<AbelianGroup> homology_after_coreductions(std::span<const SparseMatrix> maps, Context& context) {
    const std::optional<std::vector<SparseMatrix>> smaller = coreduced(maps, context);
    if (!smaller) return compute_homology(maps, context);
    Reservation held = context.hold(0);
    for (const SparseMatrix& map : maps) held.resize(held.bytes() + stored_bytes(map));
    return compute_homology(*smaller, context);
}

}  // namespace smith::detail
