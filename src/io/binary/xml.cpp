#include "io/binary/xml.hpp"

#include <expat.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <new>
#include <string>

#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

struct XmlWalk {
    XML_Parser parser;
    std::string_view document;
    std::string_view part;
    const XmlVisitor& visitor;
    const Source& source;
    std::string text = {};
    std::size_t depth = 0;
    std::exception_ptr failure = nullptr;

    [[nodiscard]] const char* place() const {
        return document.data() + std::clamp<std::ptrdiff_t>(XML_GetCurrentByteIndex(parser), 0, std::ssize(document));
    }
    [[noreturn]] void refuse(const std::string& cause) const {
        if (part.empty()) source.fail(place(), "the XML " + cause);
        source.fail(nullptr, "the XML of " + excerpt(part) + " " + cause);
    }
};

/// An exception must not pass through Expat, which is C.
template <class Step>
void guarded(void* data, Step step) noexcept {
    XmlWalk& walk = *static_cast<XmlWalk*>(data);
    if (walk.failure) return;
    try {
        step(walk);
    } catch (...) {
        walk.failure = std::current_exception();
        XML_StopParser(walk.parser, XML_FALSE);
    }
}

void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlWalk& walk) {
        if (++walk.depth > limits::nesting)
            walk.refuse("nests deeper than the limit of " + std::to_string(limits::nesting));
        walk.text.clear();
        if (walk.visitor.open) walk.visitor.open({local_name(name), attributes, walk.place()});
    });
}

void on_close(void* data, const char* name) {
    guarded(data, [&](XmlWalk& walk) {
        --walk.depth;
        if (walk.visitor.close) walk.visitor.close(local_name(name), walk.text);
        walk.text.clear();
    });
}

void on_text(void* data, const char* text, int length) {
    guarded(data, [&](XmlWalk& walk) { walk.text.append(text, static_cast<std::size_t>(length)); });
}

void on_document_type(void* data, const char* /*name*/, const char* /*system*/, const char* /*public_id*/,
                      int has_subset) {
    if (has_subset == 0) return;  // Expat fetches nothing
    guarded(data, [](const XmlWalk& walk) {
        walk.refuse("declares a document type of its own, which could define entities");
    });
}

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
    for (const char** pair = attributes; *pair != nullptr; pair += 2) {
        if (local_name(pair[0]) == attribute) return pair[1];
    }
    return {};
}

void visit_xml(std::string_view document, std::string_view part, const XmlVisitor& visitor, const Source& source) {
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(
        XML_ParserCreate(part.empty() ? "UTF-8" : nullptr), XML_ParserFree);
    if (!parser) throw std::bad_alloc();
    XmlWalk walk{parser.get(), document, part, visitor, source};
    XML_SetUserData(parser.get(), &walk);
    XML_SetElementHandler(parser.get(), on_open, on_close);
    XML_SetCharacterDataHandler(parser.get(), on_text);
    XML_SetStartDoctypeDeclHandler(parser.get(), on_document_type);
    constexpr std::size_t between_polls = std::size_t{1} << 20;
    do {
        const std::string_view piece = document.substr(0, between_polls);
        document.remove_prefix(piece.size());
        const XML_Status status =
            XML_Parse(parser.get(), piece.data(), static_cast<int>(piece.size()), document.empty() ? 1 : 0);
        if (walk.failure) std::rethrow_exception(walk.failure);
        if (XML_GetErrorCode(parser.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
        if (status != XML_STATUS_OK)
            walk.refuse(std::string("is damaged: ") + XML_ErrorString(XML_GetErrorCode(parser.get())));
        source.context.poll();
    } while (!document.empty());
}

}  // namespace smith::detail
