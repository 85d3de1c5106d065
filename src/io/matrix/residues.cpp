#include "io/matrix/residues.hpp"

#include <flint/ulong_extras.h>

#include "base/fmpz.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool names_field(std::string_view function) { return is_one_of(function, {"GF", "FiniteField", "GaloisField", "Z"}); }

ulong least_primitive_root(ulong p) {
    n_factor_t primes;
    n_factor_init(&primes);
    if (p > 2) n_factor(&primes, p - 1, 1);
    // Every prime has one.
    for (ulong root = 1;; ++root) {
        const auto is_proper = [&](ulong q) { return n_powmod2(root, static_cast<slong>((p - 1) / q), p) != 1; };
        if (std::all_of(primes.p, primes.p + primes.num, is_proper)) return root;
    }
}

}  // namespace

bool suits_modulus(const Integer& m, const Source& source) {
    return source.modulus && *source.modulus > 0 && m > 0 && m % *source.modulus == 0;
}

void require_residues(const Integer& m, std::string_view what, const Source& source) {
    if (suits_modulus(m, source)) return;
    const std::string size = is_small(m) ? m.to_string() : "a long number";
    source.fail(what.data(), excerpt(what) + " makes a residue modulo " + size + ", which is not an integer" +
                                 (source.modulus ? ", nor a residue modulo " + source.modulus->to_string()
                                                 : "; a command with --modulus reads it"));
}

bool is_higher_power(const Integer& size) {
    Integer root;
    return size > 1 && fmpz_is_perfect_power(raw(root), raw(size)) != 0;
}

bool names_residue_ring(std::string_view function) {
    return (names_field(function) && function != "Z") ||
           is_one_of(function,
                     {"Zmod", "ZmodnZ", "ZmodpZ", "Integers", "IntegerRing", "IntegerModRing", "ResidueClassRing"});
}

void require_residue_ring(std::string_view function, const Integer& size, const Source& source) {
    if (names_field(function) && is_higher_power(size))
        source.fail(function.data(), "the field's size is no prime, so its elements are no residues of integers");
    require_residues(size, function, source);
}

Integer power_of_primitive_root(const Integer& p, const Integer& k, std::string_view what, const Source& source) {
    constexpr std::size_t largest_of_gap = 65536;
    require_residue_ring(what, p, source);
    const ulong prime = source.bounded(p, 2, largest_of_gap, "the size of the field", what.data());
    if (n_is_prime(prime) == 0) source.fail(what.data(), "no field has " + p.to_string() + " elements");
    return n_powmod2(least_primitive_root(prime), static_cast<slong>(fmpz_fdiv_ui(raw(k), prime - 1)), prime);
}

}  // namespace smith::detail
