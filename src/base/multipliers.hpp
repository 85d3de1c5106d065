// The four multipliers by name, for code that treats them alike.
#pragma once

#include <array>

#include "smith/transform.hpp"

namespace smith::detail {

struct NamedMultiplier {
    const char* name;
    bool Multipliers::*wanted;
    std::optional<AnyMatrix> AnyTransform::*matrix;
};

inline constexpr std::array named_multipliers{NamedMultiplier{"U", &Multipliers::U, &AnyTransform::U},
                                              NamedMultiplier{"V", &Multipliers::V, &AnyTransform::V},
                                              NamedMultiplier{"Uinv", &Multipliers::Uinv, &AnyTransform::Uinv},
                                              NamedMultiplier{"Vinv", &Multipliers::Vinv, &AnyTransform::Vinv}};

}  // namespace smith::detail
