
#include "commands.hpp"
#include "each.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

AnyMatrix coordinates_of_rows(const AnyBasis& basis, const AnyMatrix& vectors, const Options& options) {
    SparseMatrix result =
        SparseBasis{basis.group, {}, to_sparse(basis.coordinate_map, options)}.coordinates(to_sparse(vectors, options));
    if (std::holds_alternative<SparseMatrix>(vectors)) return result;
    return to_dense(std::move(result), options);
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
    const auto forms = [](std::span<const AnyMatrix> all, const Options& options) { return smith_forms(all, options); };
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
    if (needs_basis) {
        basis = cokernel_basis(input, session.has("--torsion") ? Summands::torsion : Summands::all, relations, options);
    } else {
        basis.group = cokernel(input, relations, options);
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
