#pragma once

#include <functional>
#include <string_view>

#include "io/source/source.hpp"

namespace smith::detail {

/// An opening tag. Names are given without their namespace.
struct XmlTag {
    std::string_view name;
    /// Names and values in turn, up to a null.
    const char** attributes;
    /// Its place in the document.
    const char* at;

    /// Empty if the tag has no such attribute.
    [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

struct XmlVisitor {
    std::function<void(const XmlTag&)> open = nullptr;
    /// The name, and the text since the last tag.
    std::function<void(std::string_view, std::string_view)> close = nullptr;
};

/// Walks a document with Expat. Fails if it is malformed, nests too deep or declares entities. `part` names it within
/// an archive. Without one it lies in the source's text, and so is decoded already.
void visit_xml(std::string_view document, std::string_view part, const XmlVisitor& visitor, const Source& source);

}  // namespace smith::detail
