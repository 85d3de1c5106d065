// The groups and the bases of a model. Each question is the one that the model was made for.
#pragma once

#include "objects/spaces/model.hpp"

namespace smith::detail {

/// The model goes before elimination starts.
std::vector<AbelianGroup> groups_of_part(std::unique_ptr<SpaceModel> model, PairPart part,
                                         const HomologyQuestion& question, Context& context);

/// The bases of a retract, before they are carried back.
struct RetractBases {
    Retract retract;
    /// For the degrees of the question, as far as the model's top.
    std::vector<HomologyBasis> bases;
};

/// They do not depend on what the context has computed before.
RetractBases bases_of_retract(const SpaceModel& model, PairPart part, const HomologyQuestion& question,
                              Context& context);

/// Takes away those bases that need no carrying.
SpaceHomology carried_back(const SpaceModel& model, PairPart part, RetractBases& small,
                           const HomologyQuestion& question, Context& context);

inline SpaceHomology bases_of_part(const SpaceModel& model, PairPart part, const HomologyQuestion& question,
                                   Context& context) {
    RetractBases small = bases_of_retract(model, part, question, context);
    return carried_back(model, part, small, question, context);
}

/// space_homology, for a question that is settled.
SpaceHomology homology_of_space(const Space& space, const HomologyQuestion& question, Context& context);

/// What the answer takes, for the ledger.
double bytes_of(const SpaceHomology& answer);

/// Where the answer has that degree.
std::optional<std::size_t> index_of_degree(const SpaceHomology& answer, std::size_t degree);

}  // namespace smith::detail
