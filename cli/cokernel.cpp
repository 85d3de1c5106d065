#include <algorithm>

#include "commands.hpp"
#include "each.hpp"
#include "smith/error.hpp"
#include "smith/sparse.hpp"

namespace smith::cli {
namespace {

/// With the storage that the answer is to have.
struct Basis {
    AbelianGroup group;
    AnyMatrix generators{}, map{}, coordinates{};
};

Basis find_basis(Session& session, const AnyMatrix& input, Side relations, const std::optional<AnyMatrix>& vectors) {
    const Summands summands = session.has("--torsion") ? Summands::torsion : Summands::all;
    if (const auto* a = std::get_if<Matrix>(&input); a != nullptr && summands == Summands::all) {
        CokernelBasis basis = cokernel_basis(*a, relations, session.options());
        const Matrix rows = vectors ? session.dense(*vectors) : Matrix();
        Matrix coordinates(rows.rows(), basis.generators.rows());
        for (std::size_t i = 0; i < rows.rows(); ++i)
            std::ranges::move(basis.coordinates(rows.row(i)), coordinates.row(i).begin());
        return {std::move(basis.group), std::move(basis.generators), std::move(basis.coordinate_map),
                std::move(coordinates)};
    }
    SparseBasis basis = std::visit(
        [&](const auto& a) { return sparse_cokernel_basis(SparseMatrix(a), relations, summands, session.options()); },
        input);
    AnyMatrix coordinates;
    if (vectors)
        coordinates = std::visit([&](const auto& rows) { return basis.coordinates(SparseMatrix(rows)); }, *vectors);
    return {std::move(basis.group), std::move(basis.generators), std::move(basis.coordinate_map),
            std::move(coordinates)};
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
    const Side relations = session.has("--rows") ? Side::rows : Side::columns;
    if (session.has("--each")) return run_cokernel_of_each(session, relations);
    std::optional<AnyMatrix> vectors;
    if (session.has("--coordinates")) vectors = session.read(session.value("--coordinates"));
    const bool needs_basis = vectors || session.has("--generators");
    if (session.has("--torsion") && !needs_basis) throw InputError("--torsion goes with --generators or --coordinates");
    session.open_output();
    const AnyMatrix input =
        needs_basis ? session.read_for_vectors(session.value("FILE")) : session.read(session.value("FILE"));
    note_if_edge_list(session, input);
    const std::size_t n =
        std::visit([&](const auto& a) { return relations == Side::rows ? a.cols() : a.rows(); }, input);
    if (const std::size_t given = vectors ? std::visit([](const auto& v) { return v.cols(); }, *vectors) : n;
        given != n) {
        throw InputError("each row of " + session.value("--coordinates") + " must be a vector of " + std::to_string(n) +
                         " entries, not " + std::to_string(given));
    }
    const Basis basis =
        needs_basis
            ? find_basis(session, input, relations, vectors)
            : Basis{std::visit([&](const auto& a) { return cokernel(a, relations, session.options()); }, input)};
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
        session.print("map", basis.map);
    }
    if (vectors) session.print("coordinates", basis.coordinates);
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
