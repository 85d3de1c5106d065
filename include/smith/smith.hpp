// The whole C++ API.
#pragma once

#include "smith/cokernel.hpp"
#include "smith/error.hpp"
#include "smith/form.hpp"
#include "smith/hermite.hpp"
#include "smith/homology.hpp"
#include "smith/integer.hpp"
#include "smith/io.hpp"
#include "smith/massager.hpp"
#include "smith/matrix.hpp"
#include "smith/options.hpp"
#include "smith/solve.hpp"
#include "smith/sparse.hpp"
#include "smith/transform.hpp"
#include "smith/verify.hpp"
