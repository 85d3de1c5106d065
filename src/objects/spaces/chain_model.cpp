// Boundary maps. A subcomplex or a quotient has some of their rows and columns.
#include <algorithm>

#include "cost/model.hpp"
#include "objects/spaces/model.hpp"
#include "smith/error.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {
namespace {

std::string cell_text(std::size_t degree, std::size_t cell) {
    return "cell " + std::to_string(cell + 1) + " of degree " + std::to_string(degree);
}

class ChainModel : public SpaceModel {
public:
    ChainModel(Maps maps, const CellsByDegree* subcomplex, const HomologyQuestion& question, Context& context)
        : maps_(maps) {
        require_chain_complex(maps, context);
        if (question.kind.reduced) require_augmentation(maps);
        top = maps.size();
        window_ = {std::clamp<std::size_t>(question.degrees.front(), 1, top) - 1,
                   std::min(question.degrees.back() + 1, top)};
        if (subcomplex == nullptr) return;
        require_points(question.kind, false, subcomplex->empty() || subcomplex->front().empty());
        mark(*subcomplex, context);
    }

    [[nodiscard]] Retract retract(PairPart part, Context& context) const override {
        if (part == PairPart::complex) return {.maps = maps_};
        // For each degree of the window, the cells that stay.
        const auto kept = std::make_shared<std::vector<Indices>>();
        Retract result{window_.first};
        Indices rows, cols;
        for (std::size_t k = window_.first; k <= window_.last; ++k) {
            rows = std::exchange(cols, Indices(marks_[k].size(), no_index));
            Indices& cells = kept->emplace_back();
            for (std::size_t cell = 0; cell < cols.size(); ++cell) {
                if (!belongs_to(part, marks_[k][cell])) continue;
                cols[cell] = cells.size();
                cells.push_back(cell);
            }
            if (k == window_.first) continue;
            context.require_memory(bytes_of(maps_[k - 1], context), "a boundary map of the pair");
            std::vector<SparseMatrix::Entry> entries;
            for (const auto& [row, col, value] : maps_[k - 1].entries()) {
                if (rows[row] != no_index && cols[col] != no_index) entries.push_back({rows[row], cols[col], value});
            }
            result.own_maps.emplace_back((*kept)[k - 1 - window_.first].size(), cells.size(), std::move(entries));
        }
        result.maps = result.own_maps;
        result.lifted = [kept, first = window_.first](std::size_t degree, Vectors vectors, bool, Context&) {
            for (Vector& vector : vectors) {
                for (Term& term : vector) term.col = (*kept)[degree - first][term.col];
            }
            return vectors;
        };
        return result;
    }

    [[nodiscard]] Mask places(std::size_t degree, Context& context) const override {
        if (degree < marks_.size()) return marks_[degree];
        context.require_memory(real(cell_count(maps_, degree)), "marking the cells");
        Mask all(cell_count(maps_, degree), outside_subcomplex);
        return all;
    }

    void differential(std::size_t degree, const Mask& rows, bool is_coboundary, const OnEntry& on_entry,
                      Context& context) const override {
        if (is_coboundary ? degree >= top : degree == 0 || degree > top) return;
        const SparseMatrix turned = is_coboundary ? SparseMatrix() : transposed(maps_[degree - 1], context);
        for (const auto& [row, col, value] : (is_coboundary ? maps_[degree] : turned).entries()) {
            if (rows[row] != 0) on_entry(row, col, value);
        }
    }

    [[nodiscard]] std::size_t cell_size(std::size_t /*degree*/) const override { return 0; }
    void append_cell(std::size_t /*degree*/, std::size_t /*cell*/,
                     std::vector<std::uint32_t>& /*cells*/) const override {}

private:
    void mark(const CellsByDegree& subcomplex, Context& context) {
        double cells = 0;
        for (std::size_t k = 0; k <= top; ++k) cells += real(cell_count(maps_, k));
        held_ = context.reserve(cells * (1 + sizeof(std::size_t)), "marking the subcomplex");
        for (std::size_t k = 0; k <= top; ++k) marks_.emplace_back(cell_count(maps_, k), outside_subcomplex);
        for (std::size_t k = 0; k < subcomplex.size(); ++k) {
            for (const std::size_t cell : subcomplex[k]) {
                if (cell >= cell_count(maps_, k)) {
                    throw InputError("the subcomplex has " + cell_text(k, cell) + ", but there are " +
                                     std::to_string(cell_count(maps_, k)) + " such cells");
                }
                marks_[k][cell] = in_subcomplex;
            }
        }
        for (std::size_t k = 1; k <= top; ++k) {
            context.poll();
            for (const auto& entry : maps_[k - 1].entries()) {
                if (marks_[k][entry.col] != in_subcomplex || marks_[k - 1][entry.row] == in_subcomplex) continue;
                throw InputError("the subcomplex has " + cell_text(k, entry.col) + " but not " +
                                 cell_text(k - 1, entry.row) + ", which is in its boundary; cells count from 1");
            }
        }
    }

    Maps maps_;
    Window window_;
    /// Empty without a subcomplex.
    std::vector<Mask> marks_;
    Reservation held_;
};

}  // namespace

std::unique_ptr<SpaceModel> model_of(const BoundaryMaps& maps, const CellsByDegree* subcomplex,
                                     const HomologyQuestion& question, Context& context) {
    return std::make_unique<ChainModel>(maps, subcomplex, question, context);
}

}  // namespace smith::detail
