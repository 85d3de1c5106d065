// The notations of single programs. Each reader gives nothing unless the text bears its program's marks, and from then
// on reads all of the text or fails.
#pragma once

#include <optional>

#include "io/source/source.hpp"

namespace smith::detail {

std::optional<AnyMatrix> read_frame(Source& source);
std::optional<AnyMatrix> read_gap_display(Source& source);
std::optional<AnyMatrix> read_julia_display(Source& source);
std::optional<AnyMatrix> read_latex(Source& source);
std::optional<AnyMatrix> read_macaulay2(Source& source);
std::optional<AnyMatrix> read_maxima(Source& source);
std::optional<AnyMatrix> read_octave_display(Source& source);
std::optional<AnyMatrix> read_octave_save(Source& source);
std::optional<AnyMatrix> read_polymake(Source& source);
std::optional<AnyMatrix> read_r_value(Source& source);
std::optional<AnyMatrix> read_singular(Source& source);

}  // namespace smith::detail
