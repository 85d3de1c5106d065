// A determinant modulo a prime by Wiedemann's method, which shares no step with the library's routes.
#pragma once

#include <random>
#include <stdexcept>
#include <vector>

#include "base/fmpz.hpp"
#include "smith/matrix.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

namespace smith::bench {

/// Of order n, up to its sign, for a prime below 2^57 and rows of fewer than 2^14 entries. With a random diagonal D,
/// the entries (DA)^k x satisfy the characteristic polynomial of DA, and as a rule no shorter one. Throws if they do.
inline ulong leading_minor_modulo(const SparseMatrix& a, std::size_t n, ulong prime, std::mt19937_64& random) {
    nmod_t p;
    nmod_init(&p, prime);
    std::vector<ulong> x(n), next(n), diagonal(n), values;
    std::vector<std::size_t> ends(n), cols;
    ulong scale = 1;
    for (std::size_t i = 0; i < n; ++i) {
        x[i] = random() % prime;
        diagonal[i] = 1 + random() % (prime - 1);
        scale = nmod_mul(scale, diagonal[i], p);
    }
    for (const auto& [i, j, value] : a.entries()) {
        if (i >= n || j >= n) continue;
        values.push_back(nmod_mul(fmpz_fdiv_ui(detail::raw(value), prime), diagonal[i], p));
        cols.push_back(j);
        ends[i] = cols.size();
    }
    nmod_berlekamp_massey_t sequence;
    nmod_berlekamp_massey_init(sequence, prime);
    for (std::size_t step = 0; step < 2 * n; ++step, x.swap(next)) {
        nmod_berlekamp_massey_add_point(sequence, x[0]);
        for (std::size_t i = 0, k = 0; i < n; ++i) {
            __uint128_t sum = 0;
            for (; k < ends[i]; ++k) sum += __uint128_t{values[k]} * x[cols[k]];
            next[i] = n_ll_mod_preinv(static_cast<ulong>(sum >> 64), static_cast<ulong>(sum), prime, p.ninv);
        }
    }
    nmod_berlekamp_massey_reduce(sequence);
    const nmod_poly_struct* polynomial = nmod_berlekamp_massey_V_poly(sequence);
    const ulong first = nmod_poly_get_coeff_ui(polynomial, 0);
    const ulong last = nmod_poly_get_coeff_ui(polynomial, static_cast<slong>(n));
    nmod_berlekamp_massey_clear(sequence);
    if (last == 0) throw std::runtime_error("the sequence shows only a factor of the characteristic polynomial");
    return nmod_div(first, nmod_mul(last, scale, p), p);
}

}  // namespace smith::bench
