// What the verifier offers, each for a Matrix and for a SparseMatrix.
#pragma once

#include "smith/verify.hpp"

namespace smith::detail::exact {

template <class Storage>
Verdict massager_verdict(const Storage& a, const Massager& massager, const Options& options);

template <class Storage>
Verdict transform_verdict(const Storage& a, const BasicTransform<Storage>& t, const Options& options);

/// For m >= 2.
template <class Storage>
Verdict modular_verdict(const Storage& a, const BasicTransform<Storage>& t, const Integer& m, const Options& options);

}  // namespace smith::detail::exact
