// Facets. They are collapsed where that pays, and only the faces that the degrees need are listed.
#include <algorithm>
#include <numeric>

#include "objects/collapse.hpp"
#include "objects/simplicial_maps.hpp"
#include "objects/spaces/model.hpp"
#include "smith/error.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

std::size_t top_of(const Sets& facets) { return std::max<std::size_t>(facets.widest(), 1) - 1; }

/// A sweep must start at an end to find pairs. It starts at the top if that lists far fewer faces.
Sweep sweep_for(const Sets& facets, Window wanted, HomologyDetail detail) {
    const std::size_t top = top_of(facets);
    if (wanted.first > top) return {{top + 1, top + 2}};
    const Sweep upward = upward_sweep(std::min(wanted.last, top), top, detail);
    if (wanted.first < 2) return upward;
    const Sweep downward{{wanted.first - 1, top}, true, true, upward.keeps_way_back};
    // The bound counts a face once for each facet, so it overstates the small ones most.
    constexpr double margin = 4;
    return margin * face_bound(facets, downward.window) < face_bound(facets, upward.window) ? downward : upward;
}

[[noreturn]] void refuse_non_face(Vertices simplex, std::span<const std::string> names) {
    throw InputError("the subcomplex has " + simplex_text(simplex, names) + ", which is not a face");
}

/// The complex with a cone on the subcomplex, whose reduced groups are those of the pair.
Sets with_cone(Sets facets, const Sets& subcomplex, std::span<const std::string> names, Context& context) {
    if (const auto fault = first_non_face(subcomplex, facets, context)) refuse_non_face(subcomplex[*fault], names);
    const auto apex = static_cast<std::uint32_t>(facets.range());
    facets.add({&apex, 1});
    for (std::size_t i = 0; i < subcomplex.size(); ++i) {
        std::vector<std::uint32_t> cone(subcomplex[i].begin(), subcomplex[i].end());
        cone.push_back(apex);
        facets.add(cone);
    }
    return facets;
}

class SimplicialModel : public CellModel {
public:
    SimplicialModel(const Sets& facets, const Sweep& sweep, bool keeps_vertices, Context& context)
        : faces_(facets, sweep.window, keeps_vertices, context) {
        sweep_ = sweep;
        top = top_of(facets);
    }

    /// The faces must keep their vertices.
    void mark(const Sets& subcomplex, const Sets& facets, std::span<const std::string> names, Context& context) {
        const Window window = sweep_.window;
        Sets unlisted;
        for (std::size_t i = 0; i < subcomplex.size(); ++i) {
            if (!window.has(subcomplex[i].size() - 1)) unlisted.add(subcomplex[i]);
        }
        if (const auto fault = first_non_face(unlisted, facets, context)) refuse_non_face(unlisted[*fault], names);
        for (std::size_t k = window.first; k <= window.last; ++k)
            marks_.emplace_back(faces_.count(k), outside_subcomplex);
        const Sets listed = skeleton(subcomplex, window.last + 1, context);
        Pace pace(context);
        for (std::size_t i = 0; i < listed.size(); ++i) {
            pace.count(listed[i].size());
            const std::size_t k = listed[i].size() - 1;
            if (k < window.first) continue;
            const std::optional<std::size_t> cell = find_cell(faces_.vertices(k), listed[i]);
            if (!cell) refuse_non_face(listed[i], names);
            marks_[k - window.first][*cell] = in_subcomplex;
        }
        Cells::Room room;
        for (std::size_t i = marks_.size(); i-- > 1;) {
            for (std::uint32_t cell = 0; cell < marks_[i].size(); ++cell) {
                pace.count();
                if (marks_[i][cell] != in_subcomplex) continue;
                for (const Incidence side : faces_.neighbours(window.first + i, cell, false, room))
                    marks_[i - 1][side.cell()] = in_subcomplex;
            }
        }
    }

    [[nodiscard]] Mask places(std::size_t degree, Context& /*context*/) const override {
        if (!marks_.empty() && sweep_.window.has(degree)) return marks_[degree - sweep_.window.first];
        Mask all(faces_.count(degree), outside_subcomplex);
        return all;
    }
    [[nodiscard]] std::size_t cell_size(std::size_t degree) const override { return degree + 1; }
    void append_cell(std::size_t degree, std::size_t cell, std::vector<std::uint32_t>& cells) const override {
        const Vertices face = vertices(degree).subspan(cell * (degree + 1), degree + 1);
        cells.insert(cells.end(), face.begin(), face.end());
    }
    [[nodiscard]] Vertices vertices(std::size_t degree) const { return faces_.vertices(degree); }

protected:
    [[nodiscard]] const Cells& cells() const override { return faces_; }

private:
    Simplices faces_;
    /// For each degree of the window. Empty without a subcomplex.
    std::vector<Mask> marks_;
};

/// The faces of a complex, with the homology of a strong collapse of it. Chains come from there as they are, and
/// cochains are pulled back.
class CollapsedModel : public SimplicialModel {
public:
    CollapsedModel(const Sets& facets, Window listed, std::unique_ptr<SimplicialModel> core,
                   std::vector<std::uint32_t> retraction, Context& context)
        : SimplicialModel(facets, {listed}, true, context), core_(std::move(core)), retraction_(std::move(retraction)) {
        top = core_->top;
    }

    [[nodiscard]] Retract retract(PairPart part, Context& context) const override {
        Retract result = core_->retract(part, context);
        result.lifted = [this, in_core = result.lifted](std::size_t k, Vectors vectors, bool are_cochains,
                                                        Context& call) {
            if (vectors.empty()) return vectors;
            const ListedFaces whole{vertices(k), {}}, core{core_->vertices(k), {}};
            std::vector<std::uint32_t> same(retraction_.size());
            std::iota(same.begin(), same.end(), 0);
            const Vectors images = are_cochains ? rows_of(map_of_faces(whole, core, k, retraction_, call), call)
                                                : columns_of(map_of_faces(core, whole, k, same, call), call);
            return combinations(in_core(k, std::move(vectors), are_cochains, call), images,
                                whole.cells.size() / (k + 1), call);
        };
        return result;
    }

private:
    std::unique_ptr<SimplicialModel> core_;
    std::vector<std::uint32_t> retraction_;
};

std::unique_ptr<SpaceModel> model_for_groups(Sets facets, Window wanted, Context& context) {
    const auto [smallest, suspensions] = smallest_equivalent(std::move(facets), {0, wanted.last + 1}, context);
    const Window shifted{std::max(wanted.first, suspensions) - suspensions,
                         std::max(wanted.last, suspensions) - suspensions};
    auto model = std::make_unique<SimplicialModel>(smallest, sweep_for(smallest, shifted, HomologyDetail::groups),
                                                   false, context);
    model->suspensions = suspensions;
    return model;
}

}  // namespace

std::unique_ptr<SpaceModel> model_of(const SimplicialComplex& complex, const SimplicialComplex* subcomplex,
                                     const HomologyQuestion& question, Context& context) {
    Sets facets = checked_facets(complex, context);
    const Sets part = subcomplex == nullptr ? Sets() : checked_facets(*subcomplex, context);
    require_points(question.kind, facets.size() == 0, subcomplex != nullptr && part.size() == 0);
    const Window wanted{question.degrees.front(), question.degrees.back()};
    const HomologyDetail detail = question.detail;
    if (subcomplex == nullptr && detail == HomologyDetail::groups)
        return model_for_groups(std::move(facets), wanted, context);
    if (detail == HomologyDetail::groups && is_worth_shrinking(facets, context)) {
        auto model = model_for_groups(with_cone(std::move(facets), part, complex.names, context), wanted, context);
        model->has_extra_point = true;
        return model;
    }
    std::optional<Collapse> collapse;
    if (subcomplex == nullptr) collapse = strong_collapse(facets, sweep_for(facets, wanted, detail).window, context);
    const Sets& core = collapse ? collapse->facets : facets;
    auto model = std::make_unique<SimplicialModel>(core, sweep_for(core, wanted, detail), true, context);
    if (subcomplex != nullptr) model->mark(part, facets, complex.names, context);
    if (!collapse) return model;
    Window listed{std::max<std::size_t>(wanted.first, 1) - 1, wanted.last + 1};
    if (detail == HomologyDetail::cycles) {
        if (!question.kind.cohomology || wanted.first > model->top) return model;
        listed = {wanted.first, std::min(wanted.last, model->top)};
    }
    return std::make_unique<CollapsedModel>(facets, listed, std::move(model), std::move(collapse->retraction), context);
}

}  // namespace smith::detail
