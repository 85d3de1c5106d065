// A program's text, or a session pasted with its prompts, as statements.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

struct Statement {
    /// All that stands left of =, := or <-, if any does.
    std::string_view name;
    std::string_view value;
    /// What a session shows after it.
    std::string_view output = {};

    [[nodiscard]] const char* at() const { return name.empty() ? value.data() : name.data(); }
    /// As GAP and Magma assign.
    [[nodiscard]] bool has_colon() const;
    /// Whether it loads a package, or only asks for the answer that smith is about to give.
    [[nodiscard]] bool is_idle() const;
    /// The variable that it displays, as X or print(X) do, or else nothing.
    [[nodiscard]] std::string_view displayed() const;
};

/// Whether the text starts with a prompt.
bool is_session(std::string_view text);
/// The statements of the source's session. Its text becomes a copy in `room` with spaces in place of the prompts.
std::vector<Statement> session_statements(Source& source, std::string& room);

/// Removes the next statement of a program's text. It has no value at the end of the text.
Statement take_statement(std::string_view& text, const Source& source);
std::vector<Statement> statements_in(std::string_view text, Source& source);

[[noreturn]] void refuse_statement(const Statement& statement, const Source& source);

struct CallText {
    /// Without the module before it, as in np.array.
    std::string_view function;
    /// With their brackets.
    std::string_view arguments;
};
/// If all of the text is name(...).
std::optional<CallText> call_in(std::string_view text);

}  // namespace smith::detail
