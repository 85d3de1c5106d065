#include "smith/solve.hpp"
#include "commands.hpp"
#include "smith/error.hpp"
#include "smith/modular.hpp"
#include "smith/sparse.hpp"

namespace smith::cli {
namespace {

/// Says whether there is a solution, where that has to be said.
Status announce(Session& session, bool is_solvable) {
    if (JsonObject* object = session.json()) {
        object->boolean("solvable", is_solvable);
    } else if (!is_solvable) {
        session.out() << "none\n";
    }
    return is_solvable ? Status::done : Status::no;
}

Status solve_over_rationals(Session& session, const AnyMatrix& a, const Matrix& b) {
    const auto* sparse = std::get_if<SparseMatrix>(&a);
    std::optional<RationalMatrix> x = sparse != nullptr ? sparse_solve(*sparse, b, session.options())
                                                        : solve(std::get<Matrix>(a), b, session.options());
    const Status status = announce(session, x.has_value());
    if (x) {
        session.print("numerator", turned_for_rows(session, std::move(x->numerator)));
        session.print("denominator", x->denominator);
    }
    return status;
}

Status print_solutions(Session& session, std::optional<Matrix> x, AnyMatrix kernel) {
    const Status status = announce(session, x.has_value());
    if (x) {
        session.print("X", turned_for_rows(session, *std::move(x)));
        session.print("kernel", turned_for_rows(session, std::move(kernel)));
    }
    return status;
}

Status solve_over_integers(Session& session, const AnyMatrix& a, const Matrix& b) {
    const auto* sparse = std::get_if<SparseMatrix>(&a);
    IntegerSolution solution = sparse != nullptr ? sparse_solve_integer(*sparse, b, session.options())
                                                 : solve_integer(std::get<Matrix>(a), b, session.options());
    AnyMatrix kernel = solution.X ? kernel_of(a, session.options()) : Matrix();
    const Status status = print_solutions(session, std::move(solution.X), std::move(kernel));
    if (JsonObject* object = session.json(); object != nullptr && solution.obstruction) {
        object->integers("obstruction", solution.obstruction->numerator.entries());
        object->string("denominator", solution.obstruction->denominator.to_string());
    }
    return status;
}

Status solve_over_residues(Session& session, const Matrix& a, const Matrix& b, const Integer& modulus) {
    std::optional<Matrix> x = solve_modulo(a, b, modulus, session.options());
    Matrix kernel = x ? kernel_modulo(a, modulus, session.options()).generators : Matrix();
    return print_solutions(session, std::move(x), std::move(kernel));
}

Status run_solve(Session& session) {
    const std::optional<Integer> modulus = session.modulus();
    session.open_output();
    const AnyMatrix a = turned_for_rows(session, session.read_for_vectors(session.value("A")));
    const std::size_t rows = std::visit([](const auto& stored) { return stored.rows(); }, a);
    const bool has_rows = session.has("--rows");
    const Matrix b = turned_for_rows(
        session, session.dense(session.read(session.value("B"), has_rows ? std::nullopt : std::optional(rows))));
    if (has_rows && rows != b.rows()) {
        throw InputError("X A = B needs the same number of columns in both, but A has " + std::to_string(rows) +
                         " and B has " + std::to_string(b.rows()));
    }
    if (modulus) return solve_over_residues(session, std::get<Matrix>(a), b, *modulus);
    return session.has("--integer") ? solve_over_integers(session, a, b) : solve_over_rationals(session, a, b);
}

}  // namespace

Command solve_command() {
    return {"solve",
            "A solution of A X = B",
            {{Parameter::operand, "A", "The file of A"},
             {Parameter::operand, "B", "The file of B, which may be a flat list"},
             {Parameter::flag, "--integer", "An integer solution and a basis of the integer kernel"},
             {Parameter::flag, "--rows", "Solve X A = B; the kernel is then given in rows"},
             {Parameter::option, "--modulus", "A solution and generators of the kernel over Z/M", "M"},
             parameter::output,
             parameter::to},
            run_solve};
}

}  // namespace smith::cli
