
#include "commands.hpp"
#include "each.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

AnyMatrix coordinates_of_rows(const detail::AnyBasis& basis, const AnyMatrix& vectors, const Options& options) {
    const auto sparse = [&](const AnyMatrix& a) { return std::get<SparseMatrix>(detail::stored_as(a, true, options)); };
    const SparseMatrix result = SparseBasis{basis.group, {}, sparse(basis.coordinate_map)}.coordinates(sparse(vectors));
    return detail::stored_as(result, std::holds_alternative<SparseMatrix>(vectors), options);
}

Status run_cokernel_of_each(Session& session, Side relations) {
    for (const std::string name : {"--generators", "--coordinates", "--torsion"}) {
        if (session.has(name)) throw InputError("--each gives one line for each matrix, so it cannot go with " + name);
    }
    const auto group_of = [&](const SmithForm& form) {
        return AbelianGroup{(relations == Side::rows ? form.cols : form.rows) - form.rank, form.torsion};
    };
    const auto describe = [&](JsonObject& object, const SmithForm& form) {
        object.string("relations", relations == Side::rows ? "rows" : "columns");
        describe_group(object, group_of(form));
    };
    return answer_each(session, smith_forms, describe,
                       [&](std::ostream& out, const SmithForm& form) { out << group_of(form).to_string(); });
}

Status run_cokernel(Session& session) {
    const Side relations = side_of(session);
    if (session.has("--each")) return run_cokernel_of_each(session, relations);
    std::optional<AnyMatrix> vectors;
    if (session.has("--coordinates")) vectors = session.read(session.value("--coordinates"));
    const bool needs_basis = vectors || session.has("--generators");
    if (session.has("--torsion") && !needs_basis) throw InputError("--torsion goes with --generators or --coordinates");
    session.open_output();
    const AnyMatrix input = session.read(session.value("FILE"));
    note_if_edge_list(session, input);
    const std::size_t n =
        std::visit([&](const auto& a) { return relations == Side::rows ? a.cols() : a.rows(); }, input);
    if (const std::size_t given = vectors ? std::visit([](const auto& v) { return v.cols(); }, *vectors) : n;
        given != n) {
        throw InputError("each row of " + session.value("--coordinates") + " must be a vector of " + std::to_string(n) +
                         " entries, not " + std::to_string(given));
    }
    const Options& options = session.options();
    detail::AnyBasis basis;
    if (needs_basis) {
        basis = detail::any_cokernel_basis(input, relations,
                                           session.has("--torsion") ? Summands::torsion : Summands::all, options);
    } else {
        basis.group = std::visit([&](const auto& a) { return cokernel(a, relations, options); }, input);
    }
    if (JsonObject* object = session.json()) {
        object->string("relations", relations == Side::rows ? "rows" : "columns");
        describe_group(*object, basis.group);
    } else {
        session.note("Z^" + std::to_string(n) + " modulo the " +
                     (relations == Side::rows ? "rows" : "columns; --rows takes the rows as the relations"));
        session.out() << basis.group.to_string() << '\n';
    }
    if (session.has("--generators")) {
        session.print("generators", basis.generators);
        session.print("map", basis.coordinate_map);
    }
    if (vectors) session.print("coordinates", coordinates_of_rows(basis, *vectors, options));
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
             parameter::each,
             parameter::output,
             parameter::to},
            run_cokernel};
}

}  // namespace smith::cli
