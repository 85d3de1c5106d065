#include "commands.hpp"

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

Status print_fraction(Session& session, std::optional<RationalMatrix> x) {
    if (!x) return announce(session, false);
    announce(session, true);
    session.print("numerator", std::move(x->numerator));
    session.print("denominator", x->denominator);
    return Status::done;
}

/// A X = B over the rationals, for which several ranks may divide A as they read it.
Status run_plain_solve(Session& session) {
    const detail::AnyInput a = session.read_input(session.value("A"));
    const std::size_t rows = detail::visit_input([](const auto& stored) { return stored.rows(); }, a);
    const Matrix b = session.dense(session.read(session.value("B"), rows));
    const auto solved = [&](const auto& stored) { return solve(stored, b, session.options()); };
    return print_fraction(session, detail::visit_input(solved, a));
}

Status run_solve(Session& session) {
    const Ring ring = session.ring();
    const bool is_modular = !ring.is_integers();
    const Side side = side_of(session);
    const Options& options = session.options();
    session.open_output();
    if (!is_modular && side == Side::columns && !session.has("--integer")) return run_plain_solve(session);
    const AnyMatrix a = session.read(session.value("A"));
    const std::size_t rows = MatrixView(a).rows();
    const Matrix b =
        session.dense(session.read(session.value("B"), side == Side::rows ? std::nullopt : std::optional(rows)));
    const auto print_with_kernel = [&](Matrix x) {
        const AnyMatrix kernel = integer_kernel(a, ring, side, options).generators;
        announce(session, true);
        session.print("X", std::move(x));
        session.print("kernel", kernel);
        return Status::done;
    };
    if (session.has("--integer") && !is_modular) {
        IntegerSolution solution = solve_integer(a, b, side, options);
        if (solution.X) return print_with_kernel(*std::move(solution.X));
        announce(session, false);
        if (JsonObject* object = session.json(); object != nullptr && solution.obstruction) {
            object->integers("obstruction", solution.obstruction->numerator.entries());
            object->string("denominator", solution.obstruction->denominator.to_string());
        }
        return Status::no;
    }
    std::optional<RationalMatrix> x = solve(a, b, ring, side, options);
    return x && is_modular ? print_with_kernel(std::move(x->numerator)) : print_fraction(session, std::move(x));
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
