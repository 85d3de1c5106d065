#include <algorithm>

#include "api/job_input.hpp"
#include "base/shape.hpp"
#include "commands.hpp"
#include "each.hpp"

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

/// The numbers of the sides that have a solution, as "1, 3-5".
std::string solvable_runs(const std::vector<bool>& solvable) {
    constexpr std::size_t most_letters = 200;
    std::string text;
    for (auto run = std::ranges::find(solvable, true); run != solvable.end();) {
        if (text.size() > most_letters) return text + ", ...";
        const auto end = std::find(run, solvable.end(), false);
        text += (text.empty() ? "" : ", ") + std::to_string(run - solvable.begin() + 1);
        if (end - run > 1) text += "-" + std::to_string(end - solvable.begin());
        run = std::find(end, solvable.end(), true);
    }
    return text;
}

void tell_solvable_sides(Session& session, const std::vector<bool>& solvable) {
    if (solvable.size() <= 1) return;
    if (JsonObject* object = session.json()) {
        write_json_array(object->key("solvable_sides"), solvable,
                         [&](bool is_solvable) { session.out() << (is_solvable ? "true" : "false"); });
    } else if (std::ranges::find(solvable, false) != solvable.end()) {
        const std::string runs = solvable_runs(solvable);
        const std::string all = "of the " + std::to_string(solvable.size()) + " right sides, ";
        session.note(all +
                     (runs.empty() ? "none has a solution" : "these have a solution, which --each gives: " + runs));
    }
}

/// A system whose solutions lie in Z or Z/m.
class IntegerSystem {
public:
    explicit IntegerSystem(Session& session)
        : session_(session), side_(side_of(session)), a_(session.read(session.value("A"))) {
        const MatrixView a(a_);
        equations_ = side_ == Side::rows ? a.cols() : a.rows();
        b_ = session.dense(
            session.read(session.value("B"), side_ == Side::rows ? std::nullopt : std::optional(a.rows())));
        if (session.has("--moduli")) read_moduli();
    }

    Status answer_each() {
        detail::claim_input(std::vector<AnyMatrix>{a_, b_, Matrix(1, moduli_.size(), moduli_)}, session_.options());
        if (const std::optional<Integer> m = session_.modulus()) moduli_.assign(equations_, *m);
        Solutions solutions = solve_each(a_, b_, moduli_, side_, session_.options());
        if (side_ == Side::columns) solutions.X = detail::transpose(std::move(solutions.X));
        return print_solutions(session_, solutions);
    }

    Status answer_with_moduli() {
        Solutions solutions = solve_each(a_, b_, moduli_, side_, session_.options());
        const bool is_solvable = std::ranges::find(solutions.solvable, false) == solutions.solvable.end();
        const Status status =
            is_solvable ? print_with_kernel(std::move(solutions.X), kernel_with_moduli()) : announce(session_, false);
        tell_solvable_sides(session_, solutions.solvable);
        return status;
    }

    Status answer_in_integers() {
        IntegerSolution solution = solve_integer(a_, b_, session_.has("--short") ? Shortening::full : Shortening::cheap,
                                                 side_, session_.options());
        const std::size_t sides = side_ == Side::rows ? b_.rows() : b_.cols();
        std::vector<bool> solvable(sides, solution.X.has_value());
        if (!solution.X && sides > 1 && (session_.has("--json") || !session_.has("--quiet")))
            solvable = solve_each(a_, b_, {}, side_, session_.options()).solvable;
        const Status status =
            solution.X ? print_with_kernel(*std::move(solution.X), kernel()) : announce(session_, false);
        if (JsonObject* object = session_.json(); object != nullptr && solution.obstruction) {
            object->integers("obstruction", solution.obstruction->numerator.entries());
            object->string("denominator", solution.obstruction->denominator.to_string());
        }
        tell_solvable_sides(session_, solvable);
        return status;
    }

    Status answer_over_ring() {
        std::optional<RationalMatrix> x = solve(a_, b_, session_.ring(), side_, session_.options());
        if (x && session_.has("--modulus")) return print_with_kernel(std::move(x->numerator), kernel());
        return print_fraction(session_, std::move(x));
    }

private:
    void read_moduli() {
        const std::string& path = session_.value("--moduli");
        const Matrix list = session_.dense(session_.read(path, equations_));
        if (std::min(list.rows(), list.cols()) > 1 || list.entries().size() != equations_) {
            throw InputError(path + " is " + detail::shape_text(list) + ", but must list one modulus for each of the " +
                             std::to_string(equations_) + " equations");
        }
        moduli_.assign(list.entries().begin(), list.entries().end());
    }

    [[nodiscard]] AnyMatrix kernel() const {
        if (session_.has("--short")) return integer_kernel(a_, Shortening::full, side_, session_.options());
        return integer_kernel(a_, session_.ring(), side_, session_.options()).generators;
    }

    /// That of the map from the free group to the sum of the Z/m.
    [[nodiscard]] AnyMatrix kernel_with_moduli() const {
        std::vector<SparseMatrix::Entry> diagonal;
        for (std::size_t i = 0; i < equations_; ++i) diagonal.push_back({i, i, moduli_[i]});
        const MatrixView a(a_);
        const SparseMatrix source = side_ == Side::rows ? SparseMatrix(0, a.rows(), {}) : SparseMatrix(a.cols(), 0, {});
        const SparseMatrix target(equations_, equations_, std::move(diagonal));
        SparseMatrix rows = homomorphism(source, target, a, {side_, true}, session_.options()).kernel.generators;
        return side_ == Side::rows ? std::move(rows) : rows.transposed();
    }

    Status print_with_kernel(Matrix x, const AnyMatrix& basis) {
        announce(session_, true);
        session_.print("X", std::move(x));
        session_.print("kernel", basis);
        return Status::done;
    }

    Session& session_;
    Side side_;
    AnyMatrix a_;
    std::size_t equations_ = 0;
    Matrix b_;
    std::vector<Integer> moduli_;
};

Status run_solve(Session& session) {
    const bool is_modular = session.has("--modulus");
    const bool is_rational = !is_modular && !session.has("--integer") && !session.has("--moduli");
    if (is_modular) refuse_options(session, {"--moduli"}, "cannot go with --modulus");
    if (is_rational) refuse_options(session, {"--each"}, "needs --integer, --modulus or --moduli");
    if (session.has("--each")) refuse_options(session, {"--to"}, "is for matrices, and --each gives lines");
    if (is_rational) refuse_options(session, {"--short"}, "needs --integer");
    if (session.has("--short")) refuse_options(session, {"--modulus", "--moduli", "--each"}, "cannot go with --short");
    session.open_output();
    if (is_rational && side_of(session) == Side::columns) return run_plain_solve(session);
    IntegerSystem system(session);
    if (session.has("--each")) return system.answer_each();
    if (session.has("--moduli")) return system.answer_with_moduli();
    return is_rational || is_modular ? system.answer_over_ring() : system.answer_in_integers();
}

}  // namespace

Status print_solutions(Session& session, const Solutions& solutions, const char* key) {
    std::ostream& out = session.out();
    const std::vector<bool>& solvable = solutions.solvable;
    const detail::Indices rows = detail::index_range(0, solvable.size());
    if (key != nullptr && session.has("--json")) {
        write_json_array(session.json()->key(key), rows, [&](std::size_t i) {
            if (solvable[i]) return write_json_integers(out, solutions.X.row(i));
            out << "null";
        });
    } else {
        const auto describe = [&](JsonObject& object, std::size_t i) {
            object.boolean("solvable", solvable[i]);
            if (solvable[i]) object.integers("x", solutions.X.row(i));
        };
        print_each(session, rows, describe, [&](std::ostream& line, std::size_t i) {
            if (!solvable[i]) line << "none";
            for (std::size_t j = 0; solvable[i] && j < solutions.X.cols(); ++j)
                line << (j == 0 ? "" : " ") << solutions.X(i, j);
        });
    }
    return std::ranges::find(solvable, false) == solvable.end() ? Status::done : Status::no;
}

Command solve_command() {
    return {"solve",
            "A solution of A X = B",
            {{Parameter::operand, "A", "The file of A"},
             {Parameter::operand, "B", "The file of B, which may be a flat list"},
             {Parameter::flag, "--integer", "An integer solution and a basis of the integer kernel"},
             {Parameter::flag, "--short", "With an LLL-reduced basis and X reduced modulo it, whatever that costs"},
             {Parameter::flag, "--rows", "Solve X A = B; the kernel is then given in rows"},
             {Parameter::option, "--modulus", "A solution and generators of the kernel over Z/M", "M"},
             {Parameter::option, "--moduli",
              "Integer solutions, with a modulus for each equation in this file;\n0 makes one exact", "FILE"},
             {Parameter::flag, "--each", "A line for each right side: an integer solution, or none"},
             parameter::output,
             parameter::to},
            run_solve};
}

}  // namespace smith::cli
