// From bytes to presentations: tells a program's text from what a program prints, and both from what people write.
#include "io/objects/presentations/presentations.hpp"

#include "io/foreign.hpp"
#include "io/objects/document.hpp"

namespace smith {
namespace detail {
namespace {

NamedPresentations named_presentations_in(Document& document) {
    Source& source = document.source;
    if (is_session(source.text)) return read_group_program(session_statements(source, document.room), source);
    if (is_group_program(source.text)) return read_group_program(statements_in(source.text, source), source);
    return is_printed_presentation(source.text) ? read_printed_presentations(source.text, source) : read_framed(source.text, source);
}

std::vector<GroupPresentation> presentations_in(Document& document) {
    Source& source = document.source;
    std::vector<GroupPresentation> presentations;
    read_or_name_format(source, [&] { presentations = all_or_picked(named_presentations_in(document), source); });
    document.finish();
    return presentations;
}

}  // namespace
}  // namespace detail

std::vector<GroupPresentation> read_presentations(const std::string& path, const ReadOptions& reading,
                                                  const Options& options) {
    detail::Document document(path, detail::Subject::presentation, reading, options);
    document.load();
    return detail::presentations_in(document);
}

std::vector<GroupPresentation> parse_presentations(std::string_view bytes, const ReadOptions& reading,
                                                   const Options& options) {
    detail::Document document("", detail::Subject::presentation, reading, options);
    document.open(bytes);
    return detail::presentations_in(document);
}

}  // namespace smith
