// The textbook Smith form in machine words, for small matrices whose entries stay small.
#pragma once

#include <optional>

#include "smith/form.hpp"

namespace smith::detail {

/// Empty if an entry outgrows a word.
std::optional<SmithForm> smith_form_in_words(const Matrix& a);

}  // namespace smith::detail
