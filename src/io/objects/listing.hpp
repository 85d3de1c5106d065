// The list that a program's text or a session gives for a complex or a graph.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/objects/fields.hpp"

namespace smith::detail {

struct Listing {
    std::string_view name;
    /// Empty for a list that stands alone.
    std::string_view constructor;
    /// A list, a dictionary or a string.
    std::string_view text;
    /// All of the constructor's arguments.
    std::string_view arguments = {};
};

/// The words by which programs make and show one kind of object.
struct Vocabulary {
    /// What the lists hold, for messages.
    const char* contents;
    std::span<const std::string_view> constructors;
    /// The functions and methods whose output is such a list.
    std::span<const std::string_view> queries;
};

/// The only listing of the source's text, or the one that it picks. Empty if the text is no program and no session.
/// Fails on any statement that might make or change an object in another way. `room` holds the text of a session.
std::optional<Listing> pick_listing(Source& source, FieldReader& reader, const Vocabulary& vocabulary,
                                    std::string& room);

}  // namespace smith::detail
