// Checks of the invariants that the proofs lean on. Most run in test builds alone, so they may be slow.
#pragma once

#include <string>

#include "smith/error.hpp"

namespace smith::detail {

#ifdef SMITH_ASSERTIONS
constexpr bool has_assertions = true;
#else
constexpr bool has_assertions = false;
#endif

[[noreturn]] inline void fail_assertion(const char* condition, const char* file, int line) {
    throw Error(std::string("internal error: ") + file + ":" + std::to_string(line) + ": " + condition);
}

/// A check that runs in every build, as nothing else would show a BLAS or a processor that computes wrongly.
inline void require_sound_arithmetic(bool holds, const char* what) {
    if (holds) return;
    throw Error(std::string(what) +
                ", which cannot happen if the BLAS and the processor compute correctly; no answer is given");
}

}  // namespace smith::detail

/// The condition is compiled in every build, and must have no side effect.
#define SMITH_ASSERT(...)                                                    \
    (::smith::detail::has_assertions && !(__VA_ARGS__)                       \
         ? ::smith::detail::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__) \
         : void())
