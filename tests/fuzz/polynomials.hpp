// The reader of polynomials, for the fuzzer.
#pragma once

#include <functional>
#include <sstream>

#include "base/polynomials.hpp"
#include "io/polynomial_samples.hpp"
#include "smith/error.hpp"

namespace smith::testing {

inline void write_polynomial_seeds(const std::function<void(std::string_view)>& write) {
    for (const char* text : polynomial_samples) write(text);
    for (const char* text : laurent_samples) write(text);
    for (const PolynomialRefusal& refusal : polynomial_refusals) write(refusal.text);
}

inline constexpr std::array fuzzed_rings{"Q[x]", "GF(7)[x]", "Q[t,1/t]", "GF(2)[x,1/x]"};

/// Whether what was read is in the ring, and survives being written and read. A refusal passes through.
inline bool reads_sound_polynomials(std::string_view bytes, const PolynomialRing& ring, const ReadOptions& reading,
                                    const Options& options) {
    const PolynomialMatrix a = parse_matrix(bytes, ring, reading, options);
    const auto is_element = [&](const Polynomial& f) {
        return detail::has_residues(f, ring.characteristic()) && (ring.is_laurent() || f.lowest_power() >= 0);
    };
    if (!std::ranges::all_of(a.entries(), is_element)) return false;
    if (detail::stored_bytes(a.entries()) > 10'000) return true;
    std::ostringstream text;
    write_matrix(text, a, ring, Format::plain, options);
    try {
        return parse_matrix(text.str(), ring, {}, options) == a;
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace smith::testing
