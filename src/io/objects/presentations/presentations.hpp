// One reader for each way to give a presentation. Each takes a part of the source's decoded text.
#pragma once

#include <span>
#include <vector>

#include "io/source/pick.hpp"
#include "io/source/statements.hpp"
#include "smith/presentation.hpp"

namespace smith::detail {

using NamedPresentations = std::vector<Named<GroupPresentation>>;

/// Each < a, b | a^2 > of the text, or the one group of its linear relations.
NamedPresentations read_framed(std::string_view text, Source& source);

/// What SnapPy, Magma and GAP print for a group.
bool is_printed_presentation(std::string_view text);
NamedPresentations read_printed_presentations(std::string_view text, Source& source);
/// From GAP's lists "[ a, b ]" and "[ a^2, a*b ]".
GroupPresentation presentation_of_lists(std::string_view generators, std::string_view relators, Source& source);

/// Statements of GAP, Sage, Magma or SymPy that make a free group and its quotients.
bool is_group_program(std::string_view text);
NamedPresentations read_group_program(std::span<const Statement> statements, Source& source);

}  // namespace smith::detail
