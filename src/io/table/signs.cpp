// Rows of + and -, as Hadamard matrices are published.
#include "io/source/text.hpp"
#include "io/table/table.hpp"

namespace smith::detail {

std::optional<Matrix> read_sign_table(const Source& source) {
    std::vector<Integer> entries;
    std::size_t rows = 0;
    std::string_view rest = source.text;
    for (std::string_view line; !(line = take_content_line(rest)).empty(); ++rows) {
        if (!consists_of(line, "+- \t")) return std::nullopt;
        const std::size_t cols = rows == 0 ? 0 : entries.size() / rows;
        source.require_memory(entries.size() + line.size(), 2 * sizeof(Integer));
        for (const char c : line) {
            if (!is_space(c)) entries.emplace_back(c == '+' ? 1 : -1);
        }
        if (rows != 0 && entries.size() != (rows + 1) * cols) {
            std::string_view later = rest;
            if (!consists_of(take_content_line(later), "+- \t")) return std::nullopt;
            source.fail(line.data(), "the row has " + entries_text(entries.size() - rows * cols) +
                                         ", but those above have " + std::to_string(cols));
        }
    }
    if (rows == 0) return std::nullopt;
    const std::size_t cols = entries.size() / rows;
    return Matrix(rows, cols, std::move(entries));
}

}  // namespace smith::detail
