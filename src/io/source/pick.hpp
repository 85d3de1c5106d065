// Files that hold several matrices, or several objects.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

/// The position of the only one, or of the one that the source picks. Otherwise fails, listing the names, of which
/// any may be empty.
std::size_t pick_one(const std::vector<std::string_view>& names, Source& source);

/// The same for a list of things that have a `name`.
template <class List>
auto& pick_from(List& candidates, Source& source) {
    std::vector<std::string_view> names;
    names.reserve(candidates.size());
    for (const auto& candidate : candidates) names.emplace_back(candidate.name);
    return candidates[pick_one(names, source)];
}

template <class Object>
struct Named {
    std::string name;
    Object object;
};

/// For the commands that answer every object of a file: all of them, or the one that the source picks.
template <class Object>
std::vector<Object> all_or_picked(std::vector<Named<Object>> candidates, Source& source) {
    std::vector<Object> objects;
    if (source.pick || candidates.empty()) {
        objects.push_back(std::move(pick_from(candidates, source).object));
    } else {
        for (Named<Object>& candidate : candidates) objects.push_back(std::move(candidate.object));
    }
    return objects;
}

struct NamedText {
    std::string_view name;
    std::string_view text;
};

/// If the text gives matrices to several names, as "A = ..." and "B = ...", narrows it to the one that is picked.
void narrow_to_assignment(Source& source);

}  // namespace smith::detail
