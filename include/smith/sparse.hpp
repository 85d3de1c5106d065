// An earlier name of released.hpp.
#pragma once

#include "smith/released.hpp"
