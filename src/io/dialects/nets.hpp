#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/source/source.hpp"

namespace smith::detail {

struct Unwrapped {
    std::string text;
    /// Whether a cut that was taken to be inside a column of numbers could equally have been after it.
    bool is_doubtful = false;
};

/// Puts the pieces of a wrapped display of Macaulay2 side by side again. Empty if the text has no line of dashes.
std::optional<Unwrapped> unwrap_net(std::string_view text, Source& source);

}  // namespace smith::detail
