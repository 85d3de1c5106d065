#include "abelian/elements.hpp"
#include "abelian/residues.hpp"
#include "commands.hpp"
#include "each.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

void print_coordinates(Session& session, const AnyBasis& basis, const AnyMatrix& vectors) {
    detail::Context context(session.options());
    AnyMatrix coordinates = coordinates_of_rows(vectors, basis.coordinate_map, basis.group.torsion, context);
    coordinates = stored(std::move(coordinates), std::holds_alternative<SparseMatrix>(vectors), context);
    session.print("coordinates", coordinates);
    if (!session.has("--orders")) return;
    const std::vector<Integer> orders =
        orders_of_elements(unpacked_rows(coordinates, context), detail::orders_of(basis.group), context);
    if (JsonObject* object = session.json()) return object->integers("orders", orders);
    session.print("orders", Matrix(orders.size(), 1, orders));
}

Status run_cokernel_of_each(Session& session, Side relations) {
    for (const std::string name : {"--generators", "--coordinates", "--orders", "--torsion"}) {
        if (session.has(name)) throw InputError("--each gives one line for each matrix, so it cannot go with " + name);
    }
    const Ring ring = session.ring();
    const detail::Context context(session.options());
    const auto group_of = [&](const SmithForm& form) { return cokernel_of(form, ring, relations, context); };
    const auto describe = [&](JsonObject& object, const SmithForm& form) {
        object.string("relations", relations == Side::rows ? "rows" : "columns");
        describe_group(object, group_of(form));
    };
    const auto forms = [&](std::span<const AnyMatrix> all, const Options& options) {
        return smith_forms(all, ring, options);
    };
    return answer_each(session, forms, describe,
                       [&](std::ostream& out, const SmithForm& form) { out << group_of(form).to_string(); });
}

Status run_cokernel(Session& session) {
    const Side relations = side_of(session);
    if (session.has("--each")) return run_cokernel_of_each(session, relations);
    std::optional<AnyMatrix> vectors;
    if (session.has("--coordinates")) vectors = session.read(session.value("--coordinates"));
    const bool needs_basis = vectors || session.has("--generators");
    if (session.has("--torsion") && !needs_basis) throw InputError("--torsion goes with --generators or --coordinates");
    if (session.has("--orders") && (!vectors || session.has("--torsion")))
        throw InputError("--orders goes with --coordinates, and not with --torsion");
    session.open_output();
    const AnyMatrix input = session.read(session.value("FILE"));
    note_if_edge_list(session, input);
    const std::size_t n = relations == Side::rows ? MatrixView(input).cols() : MatrixView(input).rows();
    if (const std::size_t given = vectors ? MatrixView(*vectors).cols() : n; given != n) {
        throw InputError("each row of " + session.value("--coordinates") + " must be a vector of " + std::to_string(n) +
                         " entries, not " + std::to_string(given));
    }
    const Options& options = session.options();
    AnyBasis basis;
    const Ring ring = session.ring();
    if (!needs_basis) {
        basis.group = cokernel(input, ring, relations, options);
    } else if (session.has("--torsion") && ring.is_integers()) {
        basis = cokernel_basis(input, Summands::torsion, relations, options);
    } else {
        basis = cokernel_basis(input, ring, relations, options);
    }
    if (JsonObject* object = session.json()) {
        object->string("relations", relations == Side::rows ? "rows" : "columns");
        describe_group(*object, basis.group);
    } else {
        session.note((ring.is_integers() ? "Z^" : "(Z/" + session.value("--modulus") + ")^") + std::to_string(n) +
                     " modulo the " +
                     (relations == Side::rows ? "rows" : "columns; --rows takes the rows as the relations"));
        session.out() << basis.group.to_string() << '\n';
    }
    if (session.has("--generators")) {
        session.print("generators", basis.generators);
        session.print("map", basis.coordinate_map);
    }
    if (vectors) print_coordinates(session, basis, *vectors);
    return Status::done;
}

}  // namespace

void describe_group(JsonObject& object, const AbelianGroup& group) {
    object.string("group", group.to_string());
    object.count("free_rank", group.free_rank);
    object.integers("torsion", group.torsion);
}

Command cokernel_command() {
    return {"cokernel",
            "The group Z^rows modulo the columns",
            {parameter::file,
             {Parameter::flag, "--rows", "The rows are the relations: Z^cols modulo the rows"},
             {Parameter::flag, "--generators", "Give generators and the coordinate map, a row for each summand"},
             {Parameter::option, "--coordinates", "Give the coordinates in the group of each row of this file", "FILE"},
             {Parameter::flag, "--torsion", "Leave the free summands out of those"},
             {Parameter::flag, "--orders", "With --coordinates, give the order of each row too; 0 is infinite"},
             parameter::modulus,
             parameter::each,
             parameter::output,
             parameter::to},
            run_cokernel};
}

}  // namespace smith::cli
