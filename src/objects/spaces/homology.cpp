// A retract's cycles go back under a chain equivalence g, and its coordinates under the transpose of a chain map f with
// f g = 1. In cohomology the two change places.
#include "objects/spaces/homology.hpp"

#include <algorithm>

#include "cost/model.hpp"
#include "objects/kinds.hpp"
#include "objects/unit_maps.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// Consecutive degrees, and the maps that they need.
struct DegreeRun {
    Window wanted;
    /// The degree of the rows of the first map.
    std::size_t first;
    Maps maps;
};

std::vector<DegreeRun> runs_of(const Indices& degrees, const SpaceModel& model, const Retract& retract) {
    std::vector<DegreeRun> runs;
    for (const std::size_t degree : degrees) {
        if (degree < model.suspensions || degree > model.top + model.suspensions) continue;
        const std::size_t k = degree - model.suspensions;
        if (runs.empty() || runs.back().wanted.last + 1 != k) runs.push_back({{k, k}, k == 0 ? 0 : k - 1, {}});
        DegreeRun& run = runs.back();
        run.wanted.last = k;
        const Maps rest = retract.maps.subspan(run.first - retract.first);
        run.maps = rest.first(std::min(rest.size(), k + 1 - run.first));
    }
    return runs;
}

/// A quotient has no augmentation, and needs none: its groups are those of the augmented pair.
HomologyKind kind_for(HomologyKind kind, PairPart part, std::size_t lowest_degree) {
    kind.reduced = kind.reduced && part != PairPart::quotient && lowest_degree == 0;
    return kind;
}

/// Of cycles on just the cells that they have.
std::string fingerprint_of(const CellBasis& cells) { return hash_of(cells.basis.fingerprint(), cells.cells).text(); }

/// From a model's numbers to those without gaps.
class GaplessNumbers {
public:
    GaplessNumbers(const Mask& places, Context& context)
        : count_(places.size() - static_cast<std::size_t>(std::ranges::count(places, no_cell))) {
        if (count_ == places.size()) return;
        held_ = context.reserve(real(places.size()) * sizeof(std::uint32_t), "numbering the cells");
        numbers_.resize(places.size());
        for (std::uint32_t cell = 0, next = 0; cell < places.size(); next += places[cell++] != no_cell ? 1 : 0)
            numbers_[cell] = next;
    }

    [[nodiscard]] std::size_t count() const { return count_; }
    std::size_t operator[](std::size_t cell) const { return numbers_.empty() ? cell : numbers_[cell]; }

private:
    std::size_t count_;
    std::vector<std::uint32_t> numbers_;
    Reservation held_;
};

/// Carries back the basis of one degree.
class BasisCarrier {
public:
    BasisCarrier(const SpaceModel& model, PairPart part, const Retract& retract, std::size_t degree,
                 const HomologyKind& kind, Context& context)
        : model_(model),
          part_(part),
          retract_(retract),
          degree_(degree),
          kind_(kind_for(kind, part, degree)),
          context_(context) {}

    CellBasis carry(const HomologyBasis& small, HomologyDetail detail) {
        CellBasis result{{small.group, {}, kind_.modulus, {}, {}}, model_.cell_size(degree_), {}, {}};
        Vectors cycles = lifted(degree_, rows_of(small.cycles, context_), kind_.cohomology);
        for (Vector& cycle : cycles) {
            if (kind_.modulus == 0) break;
            for (Term& term : cycle) term.value = symmetric_mod(term.value, kind_.modulus);
            std::erase_if(cycle, [](const Term& term) { return is_zero(term.value); });
        }
        const bool has_names = result.cell_size != 0;
        const bool has_coordinates = detail == HomologyDetail::coordinates;
        if (has_names) name_support(has_coordinates ? cycles : std::move(cycles), result);
        if (has_names && !has_coordinates) return result;
        const Mask places = model_.places(degree_, context_);
        const GaplessNumbers numbers(places, context_);
        // NOLINTNEXTLINE(bugprone-use-after-move): they were moved only if it has returned
        result.basis.cycles = renumbered(std::move(cycles), numbers);
        if (!has_names) result.fingerprint = result.basis.fingerprint();
        if (!has_coordinates) return result;
        context_.require_memory(real(numbers.count() * result.cell_size) * sizeof(std::uint32_t), "listing the cells");
        result.cells.clear();
        result.cells.reserve(numbers.count() * result.cell_size);
        Pace pace(context_);
        for (std::size_t cell = 0; cell < places.size(); ++cell, pace.count()) {
            if (places[cell] != no_cell) model_.append_cell(degree_, cell, result.cells);
        }
        add_coordinates(small, places, numbers, result.basis);
        return result;
    }

private:
    Vectors lifted(std::size_t degree, Vectors vectors, bool are_cochains) {
        const bool is_zero = std::ranges::all_of(vectors, &Vector::empty);
        return is_zero ? std::move(vectors) : retract_.lifted(degree, std::move(vectors), are_cochains, context_);
    }

    SparseMatrix renumbered(Vectors vectors, const GaplessNumbers& numbers) {
        for (Vector& vector : vectors) {
            for (Term& term : vector) term.col = numbers[term.col];
        }
        return matrix_of_rows(std::move(vectors), numbers.count(), context_);
    }

    /// Sets the cycles on the cells that they have, and from those the fingerprint.
    void name_support(Vectors cycles, CellBasis& result) {
        std::size_t end = 0;
        for (const Vector& cycle : cycles) {
            for (const Term& term : cycle) end = std::max(end, term.col + 1);
        }
        Mask support(end, no_cell);
        for (const Vector& cycle : cycles) {
            for (const Term& term : cycle) support[term.col] = outside_subcomplex;
        }
        Pace pace(context_);
        for (std::size_t cell = 0; cell < end; ++cell, pace.count()) {
            if (support[cell] != no_cell) model_.append_cell(degree_, cell, result.cells);
        }
        result.basis.cycles = renumbered(std::move(cycles), GaplessNumbers(support, context_));
        result.fingerprint = fingerprint_of(result);
    }

    void add_coordinates(const HomologyBasis& small, const Mask& places, const GaplessNumbers& numbers,
                         HomologyBasis& basis) {
        // The degree of the differential's values. Degree -1 has one cell for reduced groups.
        const bool is_bottom = degree_ == 0 && !kind_.cohomology;
        const std::size_t next = kind_.cohomology ? degree_ + 1 : degree_ - 1;
        const Mask next_places = is_bottom ? Mask(kind_.reduced ? 1 : 0, in_subcomplex) : model_.places(next, context_);
        const GaplessNumbers next_numbers(next_places, context_);
        basis.differential = differential(places, numbers, next_places, next_numbers);
        // With a modulus, a coordinate also has a part for the differential.
        Vectors own(small.coordinate_map.rows()), other(own.size());
        const std::size_t cells = small.cycles.cols();
        for (const auto& [row, col, value] : small.coordinate_map.entries())
            col < cells ? own[row].push_back({col, value}) : other[row].push_back({col - cells, value});
        own = lifted(degree_, std::move(own), !kind_.cohomology);
        if (!is_bottom) other = lifted(next, std::move(other), !kind_.cohomology);
        for (std::size_t i = 0; i < own.size(); ++i) {
            for (Term& term : own[i]) term.col = numbers[term.col];
            for (Term& term : other[i]) own[i].push_back({numbers.count() + next_numbers[term.col], term.value});
        }
        reduce_first(own, basis.group.torsion, context_);
        const std::size_t length = numbers.count() + (kind_.modulus == 0 ? 0 : basis.differential.cols());
        basis.coordinate_map = matrix_of_rows(std::move(own), length, context_);
    }

    /// A chain of a quotient may have any terms on the other cells of X, as may a cochain of a subcomplex. The other
    /// two must have none, so each such cell gets a column of its own.
    SparseMatrix differential(const Mask& places, const GaplessNumbers& numbers, const Mask& next_places,
                              const GaplessNumbers& next_numbers) {
        Mask rows = places;
        for (unsigned char& place : rows) place = belongs_to(part_, place) ? 1 : 0;
        std::size_t count = 0;
        model_.differential(
            degree_, rows, kind_.cohomology, [&](auto&&...) { ++count; }, context_);
        context_.require_memory(real(count) * sizeof(SparseMatrix::Entry), "the differential");
        std::vector<SparseMatrix::Entry> entries;
        entries.reserve(count);
        const auto add = [&](std::size_t row, std::size_t col, const Integer& value) {
            if (belongs_to(part_, next_places[col])) entries.push_back({numbers[row], next_numbers[col], value});
        };
        model_.differential(degree_, rows, kind_.cohomology, add, context_);
        const bool is_augmented = kind_.reduced && !kind_.cohomology;
        const bool forbids_others = (part_ == PairPart::quotient) == kind_.cohomology;
        std::size_t cols = next_numbers.count();
        for (std::size_t cell = 0; cell < places.size(); ++cell) {
            if (rows[cell] != 0 && is_augmented) entries.push_back({numbers[cell], 0, 1});
            if (rows[cell] == 0 && places[cell] != no_cell && forbids_others)
                entries.push_back({numbers[cell], cols++, 1});
        }
        return {numbers.count(), cols, std::move(entries)};
    }

    const SpaceModel& model_;
    PairPart part_;
    const Retract& retract_;
    std::size_t degree_;
    HomologyKind kind_;
    Context& context_;
};

double bytes_of(const CellBasis& cells) {
    const HomologyBasis& basis = cells.basis;
    return stored_bytes(basis.cycles) + stored_bytes(basis.differential) + stored_bytes(basis.coordinate_map) +
           real(std::span(cells.cells).size_bytes());
}

/// A complex of high dimension may have too many faces only in degrees without homology, as a sphere has. So the groups
/// come first, and then the cycles of each that is not trivial.
SpaceHomology cycles_degree_by_degree(const Space& space, const HomologyQuestion& question, Context& context) {
    SpaceHomology answer = homology_of_space(space, {question.kind, question.degrees}, context);
    context.note_lack_of_room();
    Reservation held = context.reserve(real(answer.degrees.size()) * sizeof(CellBasis), "the bases");
    for (std::size_t i = 0; i < answer.degrees.size(); ++i) {
        const HomologyQuestion alone{question.kind, {answer.degrees[i]}, question.detail};
        CellBasis& cells = answer.bases.emplace_back();
        cells = {{{}, {}, question.kind.modulus, {}, {}, true}, answer.degrees[i] + 1, {}, {}};
        cells.fingerprint = fingerprint_of(cells);
        if (answer.groups[i] == AbelianGroup()) continue;
        cells = std::move(bases_of_part(*model_of(space, alone, context), PairPart::complex, alone, context).bases[0]);
        held.resize(held.bytes() + bytes_of(cells));
    }
    return answer;
}

}  // namespace

std::vector<AbelianGroup> groups_of_part(std::unique_ptr<SpaceModel> model, PairPart part,
                                         const HomologyQuestion& question, Context& context) {
    const Retract retract = model->retract(part, context);
    const std::vector<DegreeRun> runs = runs_of(question.degrees, *model, retract);
    const std::size_t shift = model->suspensions;
    const bool drops_point = model->has_extra_point && question.degrees.front() == 0;
    std::vector<AbelianGroup> integral(shift + model->top + 1);
    model.reset();
    for (const auto& [wanted, first, maps] : runs) {
        std::vector<AbelianGroup> groups =
            (retract.is_coreduced ? compute_homology : homology_after_coreductions)(maps, context);
        // Of the degree below, the torsion is right, and it is all that is needed.
        if (first < wanted.first) groups[0].free_rank = 0;
        if (shift != 0 && wanted.first == 0) --groups[0].free_rank;
        for (std::size_t k = first; k <= wanted.last; ++k) integral[shift + k] = std::move(groups[k - first]);
    }
    if (shift != 0) integral[0].free_rank = 1;
    if (drops_point) --integral[0].free_rank;
    std::vector<AbelianGroup> all =
        groups_of_kind(std::move(integral), kind_for(question.kind, part, question.degrees.front()), context);
    std::vector<AbelianGroup> groups(question.degrees.size());
    for (std::size_t i = 0; i < groups.size() && question.degrees[i] < all.size(); ++i)
        groups[i] = std::move(all[question.degrees[i]]);
    return groups;
}

RetractBases bases_of_retract(const SpaceModel& model, PairPart part, const HomologyQuestion& question,
                              Context& context) {
    RetractBases result{model.retract(part, context), {}};
    for (const auto& [wanted, first, maps] : runs_of(question.degrees, model, result.retract)) {
        context.random() = Random(context.options().seed);
        const HomologyKind kind = kind_for(question.kind, part, wanted.first);
        for (HomologyBasis& basis : bases_of_kind(maps, kind, {wanted.first - first, wanted.last - first}, context))
            result.bases.push_back(std::move(basis));
    }
    return result;
}

SpaceHomology carried_back(const SpaceModel& model, PairPart part, RetractBases& small,
                           const HomologyQuestion& question, Context& context) {
    const Phase phase(context, "carrying back");
    SpaceHomology answer{question.degrees, {}, {}};
    Reservation held = context.reserve(real(question.degrees.size()) * sizeof(CellBasis), "the bases");
    answer.bases.reserve(question.degrees.size());
    const HomologyBasis trivial;
    for (std::size_t i = 0; i < question.degrees.size(); ++i) {
        context.poll();
        const std::size_t degree = question.degrees[i];
        if (i < small.bases.size() && model.cell_size(degree) == 0 && !small.retract.lifted) {
            std::string fingerprint = small.bases[i].fingerprint();
            answer.bases.push_back({std::move(small.bases[i]), 0, {}, std::move(fingerprint)});
        } else {
            answer.bases.push_back(BasisCarrier(model, part, small.retract, degree, question.kind, context)
                                       .carry(i < small.bases.size() ? small.bases[i] : trivial, question.detail));
        }
        answer.groups.push_back(answer.bases.back().basis.group);
        held.resize(held.bytes() + bytes_of(answer.bases.back()));
    }
    for (CellBasis& cells : answer.bases) {
        cells.basis.is_shaped_by_memory = context.has_lacked_room();
        if (question.detail != HomologyDetail::coordinates) cells.basis.differential = cells.basis.coordinate_map = {};
    }
    return answer;
}

SpaceHomology homology_of_space(const Space& space, const HomologyQuestion& question, Context& context) {
    std::unique_ptr<SpaceModel> model;
    try {
        model = model_of(space, question, context);
    } catch (const ResourceError&) {
        // Below this dimension, no degree has far fewer faces than all together.
        constexpr std::size_t least_dimension = 12;
        const bool is_plain = std::holds_alternative<SimplicialComplex>(space.complex) && !space.subcomplex;
        if (!is_plain || question.detail != HomologyDetail::cycles || dimension_of(space) < least_dimension) throw;
        return cycles_degree_by_degree(space, question, context);
    }
    const PairPart part = space.subcomplex ? PairPart::quotient : PairPart::complex;
    if (question.detail != HomologyDetail::groups) return bases_of_part(*model, part, question, context);
    return {question.degrees, groups_of_part(std::move(model), part, question, context), {}};
}

double bytes_of(const SpaceHomology& answer) {
    double bytes = 0;
    for (const CellBasis& cells : answer.bases) bytes += bytes_of(cells);
    return bytes;
}

std::optional<std::size_t> index_of_degree(const SpaceHomology& answer, std::size_t degree) {
    const auto found = std::ranges::lower_bound(answer.degrees, degree);
    if (found == answer.degrees.end() || *found != degree) return std::nullopt;
    return found - answer.degrees.begin();
}

}  // namespace smith::detail
