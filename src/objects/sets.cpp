#include <algorithm>
#include <utility>

#include "objects/faces.hpp"
#include "smith/error.hpp"

namespace smith::detail {

void Sets::add(std::span<const std::uint32_t> set) {
    if (set.empty()) return;
    const auto first = members_.insert(members_.end(), set.begin(), set.end());
    std::sort(first, members_.end());
    ends_.push_back(members_.size());
    widest_ = std::max(widest_, set.size());
    range_ = std::max(range_, members_.back() + std::size_t{1});
}

Sets Sets::transposed() const {
    Sets result;
    result.ends_.resize(range_);
    for (const std::uint32_t member : members_) result.widest_ = std::max(result.widest_, ++result.ends_[member]);
    // Each count becomes the start of its set, and moves to the end as that is filled.
    std::size_t start = 0;
    for (std::size_t& count : result.ends_) start += std::exchange(count, start);
    result.members_.resize(members_.size());
    for (std::size_t i = 0; i < size(); ++i) {
        for (const std::uint32_t member : (*this)[i]) {
            result.members_[result.ends_[member]++] = static_cast<std::uint32_t>(i);
        }
    }
    result.range_ = size();
    return result;
}

Sets checked_facets(const SimplicialComplex& complex, Context& context) {
    if (complex.facets.size() > UINT32_MAX) throw ResourceError("a complex may have at most 2^32 - 1 facets");
    constexpr std::size_t between_polls = 1 << 14;
    Sets facets;
    for (const OrientedSimplex& facet : complex.facets) {
        if (facet.empty()) continue;
        if (facets.size() % between_polls == 0) context.poll();
        facets.add(facet);
        const auto sorted = facets[facets.size() - 1];
        if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end()) {
            throw InputError("the facet " + simplex_text(facet, complex.names) + " has a vertex twice");
        }
    }
    return facets;
}

std::string simplex_text(std::span<const std::uint32_t> simplex, std::span<const std::string> names) {
    constexpr std::size_t longest = 200;
    std::string text = "[";
    for (const std::uint32_t& vertex : simplex) {
        if (&vertex != simplex.data()) text += ", ";
        if (text.size() > longest) return text + "...]";
        text += vertex < names.size() ? printable(names[vertex]) : std::to_string(vertex);
    }
    return text + "]";
}

}  // namespace smith::detail
