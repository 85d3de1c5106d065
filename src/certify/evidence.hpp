// What can be found out about a nonsingular matrix other than by solving. A way of storing it may lack some of it.
#pragma once

#include <cmath>
#include <optional>

#include "certify/determinant_bound.hpp"
#include "certify/inverse.hpp"
#include "groups/generator.hpp"
#include "smith/error.hpp"

namespace smith::detail {

/// Thrown by a route on a sparse matrix that has turned out to be the slower, or cannot finish. Its rival takes over.
struct GaveWay {};

class Evidence {
public:
    Evidence() = default;
    Evidence(const Evidence&) = delete;
    Evidence& operator=(const Evidence&) = delete;
    virtual ~Evidence() = default;

    virtual DeterminantBound bound() = 0;
    /// That of the determinant, or 0 if it has to come from a residue.
    [[nodiscard]] virtual int sign() const { return 0; }

    /// The time of another way to the answer, if there is one.
    [[nodiscard]] virtual double rival_nanoseconds() const { return INFINITY; }

    /// Whether the function for this step of a search is there. `modulus` is that of a tail.
    [[nodiscard]] virtual bool offers(Route route, const Integer& modulus) const = 0;

    /// Route::more_primes. Any thread may call it.
    [[nodiscard]] virtual Integer determinant_modulo(std::size_t /*prime*/) const { is_absent(); }
    /// Route::tail: as in massager/tail.hpp.
    virtual Basis kernel_modulo(const Integer& /*m*/, bool /*with_vectors*/) { is_absent(); }
    /// Route::conditioning: a bound that is no worse than `known`, for a determinant that is likely to be near d.
    virtual DeterminantBound tighter_bound(const DeterminantBound& /*known*/, const Integer& /*d*/) { is_absent(); }
    /// Route::inverse: as in certify/inverse.hpp.
    virtual std::optional<ProvedExponent> exponent(const InverseGuess& /*guess*/) { is_absent(); }

private:
    [[noreturn]] static void is_absent() { throw Error("internal error: a route was taken that is not offered"); }
};

}  // namespace smith::detail
