#pragma once

namespace smith::testing {

/// Keeps U, V, Uinv and Vinv where the bits 1, 2, 4 and 8 are set.
template <class AnyTransform>
AnyTransform subset_of(AnyTransform t, unsigned bits) {
    if ((bits & 1) == 0) t.U.reset();
    if ((bits & 2) == 0) t.V.reset();
    if ((bits & 4) == 0) t.Uinv.reset();
    if ((bits & 8) == 0) t.Vinv.reset();
    return t;
}

}  // namespace smith::testing
