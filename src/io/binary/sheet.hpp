#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

struct SharedBySheets {
    std::vector<std::string> strings;
    /// For each style, whether it shows a number as a date or a time.
    std::vector<bool> is_date;
    /// Whether the writer asks for the formulas to be computed anew, as those do that cannot compute them.
    bool may_be_stale = false;
    /// The bytes of all tables so far, and the cells that they fill in, to be held against the limits.
    std::size_t written = 0;
    std::size_t skipped = 0;
};

struct Sheet {
    std::string name;
    /// A line for each row, with tabs between the cells and with text in quotes.
    std::string table;
    bool has_numbers = false;
    /// What is wrong with the first cell that is faulty, or only doubtful. It matters only if the sheet is read.
    std::string fault, doubt;
};

Sheet scan_sheet(std::string name, std::string_view document, SharedBySheets& shared, const Source& source);

}  // namespace smith::detail
