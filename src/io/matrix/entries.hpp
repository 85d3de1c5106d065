#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

/// Which value a place gets when a file gives it several.
enum class Repeats { add_with_note, first_wins, last_wins };

/// Collects the entries of a sparse format.
class EntryList {
public:
    /// With no size, the largest indices give it. `base` is the index of the first row and column in the file.
    EntryList(Source& source, std::optional<std::size_t> rows, std::optional<std::size_t> cols, std::size_t base);

    /// Takes the file's indices, and fails at `at` on one out of range.
    void add(const Integer& row, const Integer& col, Integer value, const char* at);
    /// Before any other entry: on all threads, takes the leading lines that hold just two indices in range and, if
    /// `has_values`, a short integer. Returns how many, which is at most `most`. Any other line is left to the caller.
    std::size_t take_clean_lines(std::string_view& text, bool has_values, std::size_t most = SIZE_MAX);
    SparseMatrix finish(Repeats repeats);

private:
    bool take_clean_line(std::string_view& text, bool has_values, SparseMatrix::Entry& entry) const;

    Source& source_;
    std::size_t base_;
    std::size_t rows_, cols_;
    std::size_t most_rows_, most_cols_;
    std::vector<SparseMatrix::Entry> entries_;
};

}  // namespace smith::detail
