// The readers of complexes, and of chains and maps on them. Each takes the decoded text of the source.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/objects/fields.hpp"
#include "smith/simplicial.hpp"

namespace smith::detail {

/// Facets, one on each line or in nested lists.
SimplicialComplex read_facet_rows(std::string_view text, FieldReader& reader, Source& source);
/// The same checks, of facets that have not been read from a text.
void review_facets(const SimplicialComplex& complex, Source& source);
/// OFF or OBJ. Empty for any other text.
std::optional<SimplicialComplex> read_mesh(Source& source);

using VertexNames = std::span<const std::string>;

std::vector<SimplicialChain> read_chain_lines(Source& source, VertexNames names);
std::vector<std::uint32_t> read_vertex_pairs(Source& source, VertexNames source_names, VertexNames target_names);

}  // namespace smith::detail
