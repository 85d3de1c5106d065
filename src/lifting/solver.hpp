// Exact solutions of linear systems, behind one interface.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "arith/elimination.hpp"
#include "arith/operand.hpp"
#include "smith/error.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

struct ModularSolutions {
    Matrix residues;
    /// Coprime to det A.
    Integer modulus;
};

/// Exact solutions of A x = b for one nonsingular A, all from one modular inverse.
///
/// Vectors are rows. The solutions x_j stay as digits, where what follows is cheap. If the operand is divided, all
/// ranks call each function together, with the same arguments, and get the same result.
class Solver {
public:
    virtual ~Solver() = default;

    /// Route::digit_lifting or Route::residue_lifting.
    [[nodiscard]] virtual Route route() const = 0;
    [[nodiscard]] virtual const Operator& matrix() const = 0;
    /// The same, for the routes that only a dense matrix takes.
    [[nodiscard]] const Operand& operand() const {
        if (matrix().dense() == nullptr) throw Error("internal error: a route needs all entries of a sparse matrix");
        return *matrix().dense();
    }
    /// 1 if it has none.
    [[nodiscard]] virtual std::size_t prime() const = 0;
    /// det A modulo prime().
    [[nodiscard]] virtual const Integer& determinant_residue() const = 0;
    /// A solver for the transpose, with no solutions yet. Its matrix() is still A.
    [[nodiscard]] virtual std::unique_ptr<Solver> transposed() const = 0;

    /// Solves for each row of `vectors` and keeps the solutions. Returns a common denominator of them, which is a
    /// multiple of `guess`. For random vectors it is very likely the least; it need not be for a solution that agrees
    /// with a short fraction modulo a power of the prime. A right guess can save half of the lifting.
    virtual Integer append(const Matrix& vectors, Integer guess) = 0;
    /// Random vectors that suit it.
    [[nodiscard]] virtual Matrix draw(std::size_t count, Context& context) const;
    virtual void clear() = 0;
    /// A hint: det A has at most so many bits.
    virtual void expect_determinant(std::size_t /*bits*/) {}
    /// Frees what the next solution can quickly make again.
    virtual void save_memory() {}
    /// The solutions modulo a number of more than `bits` bits. They are not kept.
    [[nodiscard]] virtual ModularSolutions solve_modulo(const Matrix& vectors, std::size_t bits) = 0;

    [[nodiscard]] virtual std::size_t size() const = 0;
    [[nodiscard]] virtual const Integer& denominator(std::size_t j) const = 0;

    /// The rows s x_j, for a multiple s of every denominator.
    [[nodiscard]] virtual Matrix numerators(const Integer& s) const = 0;
    /// numerators(s) times the transpose of `rows`.
    [[nodiscard]] virtual Matrix project(const Matrix& rows, const Integer& s) const = 0;
    /// Row i is within 3/4 of scales[i] y_i modulo scales[i], for y_i the sum of factors(i, j) x_j over the first
    /// factors.cols() solutions, which must end with a call of append(). So it is exact where scales[i] y_i is
    /// integral.
    [[nodiscard]] virtual Matrix fractions(const Matrix& factors, std::span<const Integer> scales) const = 0;
};

/// This many vectors are enough for products at full speed; more at once would only hold memory.
constexpr std::size_t most_vectors = 192;
/// This many go ahead of a larger number to find their denominator, which halves the work on the others.
constexpr std::size_t scout_vectors = 4;

/// Rows up to this size are the fastest to project on.
constexpr std::int64_t projection_limit = (1 << 13) - 1;

/// Uniform entries up to projection_limit in size.
Matrix random_vectors(std::size_t count, std::size_t n, Context& context);

/// Solver::fractions(), for solutions that are the rows of x.
Matrix fractions_of(const RationalMatrix& x, const Matrix& factors, std::span<const Integer> scales, Context& context);

/// The prime to try after `failures` unlucky ones.
std::size_t lifting_prime(const Operand& a, std::size_t failures, Context& context);

struct SolverAttempt {
    /// For A if it is nonsingular modulo the prime. Otherwise for the block; null if that is empty.
    std::unique_ptr<Solver> solver;
    RankBlock block;
};

/// For a square matrix and an odd prime from lifting_prime(). The context must outlive the solver.
SolverAttempt try_solver(std::shared_ptr<const Operand> a, Route route, std::size_t prime, Context& context);

/// Null if the square matrix is singular modulo each of that many primes.
std::unique_ptr<Solver> nonsingular_solver(const std::shared_ptr<const Operand>& a, Route route, std::size_t tries,
                                           Context& context);

}  // namespace smith::detail
