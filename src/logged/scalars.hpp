// The ring of the logged routes, which are written once for all rings. Steps that are unimodular over Z are invertible
// over each of its quotients, so the elimination and its logs are those of the integers, and so are the entries.
#pragma once

#include <memory>
#include <optional>

#include "arith/copies.hpp"
#include "runtime/context.hpp"
#include "smith/kernel.hpp"
#include "smith/ring.hpp"
#include "smith/solve.hpp"
#include "smith/transform.hpp"
#include "sparse/log.hpp"

namespace smith::detail {

/// x unit = divisor, which is the canonical generator of the ideal of x.
template <class Element>
struct BasicAssociate {
    Element divisor, unit, inverse_of_unit;
};
using Associate = BasicAssociate<Integer>;

/// Some columns of a matrix, of which all the others are combinations.
struct SpanningColumns {
    Indices kept;
    /// The other columns, ascending, are those times this.
    Matrix weights{};
};

/// Whether the operations that make columns zero are needed, or only which columns are left.
enum class Trimming { logged, unlogged };

/// Z/m, where m = 0 stands for Z.
class Scalars {
public:
    explicit Scalars(Ring ring) : ring_(std::move(ring)) {}
    Scalars(const Scalars&) = delete;
    Scalars& operator=(const Scalars&) = delete;
    virtual ~Scalars() = default;

    [[nodiscard]] const Ring& ring() const { return ring_; }
    /// The divisor of zero.
    [[nodiscard]] const Integer& modulus() const { return ring_.modulus(); }
    /// Whether a quotient is unique, and vectors can grow long.
    [[nodiscard]] bool is_domain() const { return ring_.is_integers(); }

    // What is common to all rings of the logged routes. polynomial/logged.cpp has the other.

    using Element = Integer;
    using Dense = Matrix;
    static Matrix transposed(const Matrix& a, Pace pace) { return detail::transposed(a, pace); }
    [[nodiscard]] bool is_invertible(const Integer& x) const { return is_unit(x) || gcd(x, modulus()) == 1; }
    static bool divides(const Integer& d, const Integer& x) { return detail::divides(d, x); }
    /// For an x that is not zero in the ring.
    [[nodiscard]] virtual Associate associate(const Integer& x) const = 0;
    /// As replay(), with short entries.
    [[nodiscard]] virtual Vectors product(const Log& log, Vectors vectors, Replay task, Context& context) const = 0;
    [[nodiscard]] virtual Transform transform(const Matrix& a, Multipliers wanted, Context& context) const = 0;

    // Elements and sparse vectors.

    /// The shortest integer of the class.
    [[nodiscard]] virtual Integer shortest(Integer x) const = 0;
    /// The integer that results have for it.
    [[nodiscard]] virtual Integer canonical(Integer x) const = 0;
    /// With such entries, and no zeros.
    [[nodiscard]] virtual Vectors canonical(Vectors vectors, Context& context) const = 0;
    /// The same matrix with short entries, unless it is that already.
    [[nodiscard]] virtual std::optional<SparseMatrix> shortened(const SparseMatrix& a) const = 0;

    // The dense routes.

    /// Empty if cutting the matrix down to them would not pay.
    [[nodiscard]] virtual std::optional<SpanningColumns> spanning_columns(const Matrix& a, Trimming trimming,
                                                                          Context& context) const = 0;
    [[nodiscard]] virtual BasicKernel<Matrix> kernel(const Matrix& a, Context& context) const = 0;
    /// The Hermite or Howell form of the rows.
    [[nodiscard]] virtual Matrix normal_form(const Matrix& a, Context& context) const = 0;
    /// Only Z gives an obstruction.
    [[nodiscard]] virtual IntegerSolution solve(const Matrix& a, const Matrix& b, Context& context) const = 0;

private:
    Ring ring_;
};

const Scalars& integer_scalars();
/// For any ring.
std::shared_ptr<const Scalars> scalars_of(const Ring& ring);

}  // namespace smith::detail
