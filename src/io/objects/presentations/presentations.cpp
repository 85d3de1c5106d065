// From bytes to presentations: tells a program's text from what a program prints, and both from what people write.
#include "io/objects/presentations/presentations.hpp"

#include "io/objects/document.hpp"
#include "io/source/foreign.hpp"
#include "io/source/text.hpp"

namespace smith {
namespace detail {
namespace {

/// GAP breaks a long line anywhere, even inside a name or a number. Each such break moves to the end of the line.
std::string with_lines_joined(std::string_view text) {
    std::string joined;
    for (std::size_t breaks = 1; !text.empty(); ++breaks) {
        std::string_view line = take_line(text);
        take_suffix(line, "\r");
        const bool goes_on = !line.ends_with("\\\\") && !is_comment(trimmed(line)) && take_suffix(line, "\\");
        joined.append(line).append(goes_on ? 0 : std::exchange(breaks, 0), '\n');
    }
    return joined;
}

NamedPresentations named_presentations_in(Document& document) {
    Source& source = document.source;
    if (contains(source.text, "\\\n") || contains(source.text, "\\\r\n")) {
        source.require_memory(source.text.size(), 2);
        source.open(document.room = with_lines_joined(source.text));
    }
    if (is_session(source.text)) return read_group_program(session_statements(source, document.room), source);
    if (is_group_program(source.text)) return read_group_program(statements_in(source.text, source), source);
    return is_printed_presentation(source.text) ? read_printed_presentations(source.text, source)
                                                : read_framed(source.text, source);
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
