#include <algorithm>

#include "commands.hpp"
#include "each.hpp"
#include "smith/cokernel.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

Matrix coordinates_of_rows(const CokernelBasis& basis, const Matrix& vectors) {
    Matrix result(vectors.rows(), basis.generators.rows());
    for (std::size_t i = 0; i < vectors.rows(); ++i) {
        const std::vector<Integer> coordinates = basis.coordinates(vectors.row(i));
        std::copy(coordinates.begin(), coordinates.end(), result.row(i).begin());
    }
    return result;
}

Status run_cokernel_of_each(Session& session, Side relations) {
    for (const std::string name : {"--generators", "--coordinates"}) {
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
    std::optional<Matrix> vectors;
    if (session.has("--coordinates")) vectors = session.read_dense(session.value("--coordinates"));
    std::size_t n = 0;
    const CokernelBasis basis = from_file(session, [&](const auto& a, const Options& options) {
        n = relations == Side::rows ? a.cols() : a.rows();
        if (vectors && vectors->cols() != n) {
            throw InputError("each row of " + session.value("--coordinates") + " must be a vector of " +
                             std::to_string(n) + " entries, not " + std::to_string(vectors->cols()));
        }
        if (vectors || session.has("--generators")) return cokernel_basis(a, relations, options);
        return CokernelBasis{cokernel(a, relations, options), {}, {}};
    });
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
    if (vectors) session.print("coordinates", coordinates_of_rows(basis, *vectors));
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
             parameter::each,
             parameter::output,
             parameter::to},
            run_cokernel};
}

}  // namespace smith::cli
