// A pasted session in which a matrix is typed, and then perhaps shown.
#include <algorithm>

#include "io/matrix/readers.hpp"
#include "io/source/statements.hpp"
#include "io/source/text.hpp"

namespace smith::detail {

std::optional<AnyMatrix> read_typed_matrix(Source& source, std::string& room, AnyMatrix (*read_shown)(Source&)) {
    if (!is_session(source.text)) return std::nullopt;
    const std::vector<Statement> statements = session_statements(source, room);
    const auto spells_entries = [](const Statement& statement) {
        return statement.value.find_first_of("[{") != std::string_view::npos;
    };
    if (std::ranges::count_if(statements, spells_entries) != 1) return std::nullopt;
    const Statement& typed = *std::ranges::find_if(statements, spells_entries);
    const auto shows_it = [&](const Statement& statement) {
        return &statement == &typed || (!typed.name.empty() && statement.displayed() == typed.name);
    };
    for (const Statement& statement : statements) {
        if (!shows_it(statement) && !statement.is_idle()) refuse_statement(statement, source);
    }
    source.stated_size.reset();
    for (const Statement& statement : statements) {
        if (!shows_it(statement) || statement.output.empty()) continue;
        source.text = statement.output;
        require_echo(read_shown(source), typed.value, source);
    }
    source.text = {typed.at(), end_of(typed.value)};
    return read_bracketed(typed.value, source);
}

}  // namespace smith::detail
