#include "smith/abelian.hpp"

#include <optional>

#include "abelian/pair.hpp"
#include "abelian/presented.hpp"
#include "abelian/sides.hpp"
#include "abelian/span.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

std::size_t generator_count(MatrixView a, Side relations) { return relations == Side::columns ? a.rows() : a.cols(); }

/// A list with no rows may have any number of columns, as some languages cannot say how many.
MatrixView checked_elements(MatrixView elements, const std::string& what, std::size_t n, SparseMatrix& room) {
    if (elements.rows() == 0) return room = SparseMatrix(0, n, {});
    if (elements.cols() == n) return elements;
    throw InputError(what + " are rows of " + std::to_string(elements.cols()) + " entries, but the group has " +
                     std::to_string(n) + (n == 1 ? " generator" : " generators"));
}

/// Rows of the length that a group's elements have.
class ElementRows {
public:
    ElementRows(MatrixView elements, const std::string& what, MatrixView a, Side relations)
        : view_(checked_elements(elements, what, generator_count(a, relations), room_)) {}
    ElementRows(const ElementRows&) = delete;
    ElementRows& operator=(const ElementRows&) = delete;

    [[nodiscard]] Vectors in(const PresentedGroup& group) const { return group.coordinates(view_); }

private:
    SparseMatrix room_;
    MatrixView view_;
};

bool is_same_matrix(MatrixView a, MatrixView b) {
    if (a.dense() != nullptr) return b.dense() != nullptr && *a.dense() == *b.dense();
    return b.sparse() != nullptr && *a.sparse() == *b.sparse();
}

void require_matrix_of_map(MatrixView source, MatrixView target, MatrixView f, Side side) {
    const std::size_t from = generator_count(source, side);
    const std::size_t to = generator_count(target, side);
    const bool by_columns = side == Side::columns;
    if (f.rows() == (by_columns ? to : from) && f.cols() == (by_columns ? from : to)) return;
    throw InputError("F is " + shape_text(f) + ", but needs a " + (by_columns ? "column" : "row") + " of " +
                     std::to_string(to) + " entries for each of the " + std::to_string(from) +
                     " generators of the source");
}

/// The two groups of a map, which are one for an endomorphism.
class GroupsOfMap {
public:
    GroupsOfMap(MatrixView source, MatrixView target, Side side, Context& context) : source_(source, side, context) {
        if (!is_same_matrix(source, target)) target_.emplace(target, side, context);
    }

    [[nodiscard]] const PresentedGroup& source() const { return source_; }
    [[nodiscard]] const PresentedGroup& target() const { return target_ ? *target_ : source_; }

private:
    PresentedGroup source_;
    std::optional<PresentedGroup> target_;
};

Generators generators_for(const GroupQuestion& question) {
    return question.generators ? Generators::wanted : Generators::omitted;
}

}  // namespace
}  // namespace detail

Homomorphism homomorphism(MatrixView source, MatrixView target, MatrixView f, const GroupQuestion& question,
                          const Options& options) {
    detail::require_matrix_of_map(source, target, f, question.relations);
    detail::Context context(options);
    const detail::Reservation held = context.hold(detail::stored_bytes(f));
    const detail::GroupsOfMap groups(source, target, question.relations, context);
    const detail::PresentedGroup& from = groups.source();
    const detail::PresentedGroup& to = groups.target();
    const detail::Phase phase(context, "subgroups");
    const detail::Generators generators = detail::generators_for(question);
    detail::Span span(to.orders(), to.images(from, f), {generators, generators, generators}, context);
    return {from.published(span.kernel(from.orders())), to.published(span.subgroup()), to.published(span.quotient())};
}

Solutions preimages(MatrixView source, MatrixView target, MatrixView f, MatrixView elements, Side relations,
                    const Options& options) {
    detail::require_matrix_of_map(source, target, f, relations);
    const detail::ElementRows rows(elements, "the elements", target, relations);
    detail::Context context(options);
    const detail::Reservation held = context.hold(detail::stored_bytes(f));
    const detail::GroupsOfMap groups(source, target, relations, context);
    const detail::PresentedGroup& to = groups.target();
    const detail::Phase phase(context, "subgroups");
    detail::Expressions found =
        detail::Span(to.orders(), to.images(groups.source(), f), {}, context).express(rows.in(to));
    found.weights = groups.source().representatives(std::move(found.weights));
    return detail::solutions_in_rows(std::move(found), detail::generator_count(source, relations), context);
}

std::vector<Integer> element_orders(MatrixView a, MatrixView elements, Side relations, const Options& options) {
    const detail::ElementRows rows(elements, "the elements", a, relations);
    detail::Context context(options);
    const detail::PresentedGroup group(a, relations, context);
    return orders_of_elements(rows.in(group), group.orders(), context);
}

Subgroup subgroup(MatrixView a, MatrixView h, const GroupQuestion& question, const Options& options) {
    const detail::ElementRows rows(h, "the generators of the subgroup", a, question.relations);
    detail::Context context(options);
    const detail::PresentedGroup group(a, question.relations, context);
    const detail::Phase phase(context, "subgroups");
    const detail::Generators generators = detail::generators_for(question);
    detail::Span span(group.orders(), rows.in(group), {generators, generators}, context);
    Subgroup result{group.published(span.subgroup()), group.published(span.quotient()), {}};
    result.index = detail::order_of(result.quotient.group);
    return result;
}

Solutions membership(MatrixView a, MatrixView h, MatrixView elements, Side relations, const Options& options) {
    const detail::ElementRows generators(h, "the generators of the subgroup", a, relations);
    const detail::ElementRows rows(elements, "the elements", a, relations);
    detail::Context context(options);
    const detail::PresentedGroup group(a, relations, context);
    const detail::Phase phase(context, "subgroups");
    detail::Span span(group.orders(), generators.in(group), {}, context);
    return detail::solutions_in_rows(span.express(rows.in(group)), h.rows(), context);
}

SubgroupPair subgroup_pair(MatrixView a, MatrixView h, MatrixView k, const GroupQuestion& question,
                           const Options& options) {
    const detail::ElementRows first(h, "the generators of the first subgroup", a, question.relations);
    const detail::ElementRows second(k, "the generators of the second subgroup", a, question.relations);
    detail::Context context(options);
    const detail::PresentedGroup group(a, question.relations, context);
    const detail::Phase phase(context, "subgroups");
    auto [sum, intersection, quotient] =
        compare_subgroups(group.orders(), first.in(group), second.in(group), detail::generators_for(question), context);
    Integer index = detail::order_of(quotient.group);
    return {group.published(std::move(sum)), group.published(std::move(intersection)),
            group.published(std::move(quotient)), std::move(index)};
}

}  // namespace smith
