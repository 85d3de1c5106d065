// Text that a reader passes over. None may vanish if it could be data or says how to read the data, so every title
// comes through here. A comment is the user's own mark that a line is no part of the matrix, and gets a note at most.
#pragma once

#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

/// Fails if the title names another ring, a scale or an order of the entries. Records a size that it states.
void heed_title(std::string_view line, Source& source);
/// The same for each line that is no comment. Also fails on one that looks like a row, and notes one that might be.
void skip_titles(std::string_view text, Source& source);
/// Notes the comments that would be refused as titles.
void review_comments(Source& source);

/// Fails on rows of bits, which would pass for decimal numbers, and notes other strings of digits of one length.
void review_digit_strings(Source& source);

/// Whether a key of a JSON object only describes it, as "author" does.
bool is_descriptive_key(std::string_view key);
/// Removes a first line such as "sep=;", by which a file tells Excel its separator.
std::optional<char> take_stated_separator(std::string_view& text);

/// The lines at which a program's notation could start: the first few that are no comments, trimmed.
std::vector<std::string_view> title_candidates(std::string_view text);
/// Fails unless the text after a matrix is blank or comments.
void require_nothing_more(std::string_view rest, const Source& source);

/// The most numbers that stand next to each other in the line.
std::size_t longest_run_of_numbers(std::string_view line);
/// Whether the line is one number, or has several next to each other.
bool could_be_row(std::string_view line);

/// Notices empty lines or comments that split rows into blocks, which may be separate matrices.
class RowGaps {
public:
    void add_row(bool follows_gap, const char* at) {
        if (follows_gap && first_gap_ == nullptr) first_gap_ = at;
        has_adjacent_rows_ = has_adjacent_rows_ || !follows_gap;
    }
    void note(Source& source) const {
        if (first_gap_ == nullptr || !has_adjacent_rows_) return;
        source.note("gap", first_gap_, "read the rows above and below the gap as one matrix");
    }

private:
    const char* first_gap_ = nullptr;
    bool has_adjacent_rows_ = false;
};

}  // namespace smith::detail
