// A text that holds many matrices: where each ends, and what those of bare integers mean.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "smith/io.hpp"

namespace smith::detail {

/// Rows of integers and nothing else: the common cases, which are read without the general readers.
struct BareIntegers {
    std::vector<Integer> values;
    std::size_t lines = 0;
    /// Whether the lines are equally long.
    bool is_table = true;

    /// Keeps the room.
    void clear();
    /// False if the text holds anything else.
    bool add_lines(std::string_view text);
    /// False unless the text is just a matrix as in [[1, 2], [3, 4]]. Its rows count as lines.
    bool add_lists(std::string_view text);
    /// Whether the first two values are the shape of the others.
    [[nodiscard]] bool fits_plain() const;

    Matrix take_plain();
    Matrix take_table();

private:
    /// The line had the values from `first` on.
    void end_line(std::size_t first);
};

/// Two rows of two numbers may fit the plain format by chance, and so may one row. Among many matrices some would, so
/// the choice is made once for the file.
enum class Convention { plain_lines, plain_blocks, tables };

/// Takes the first lines of a file, until they show its convention.
class ConventionFinder {
public:
    explicit ConventionFinder(std::optional<Format> format) : format_(format) {}

    std::optional<Convention> add_line(std::string_view line);
    /// At the end of the file.
    Convention conclude();

private:
    void end_block();

    std::optional<Format> format_;
    std::size_t lines_ = 0;
    bool does_each_line_fit_ = true;
    BareIntegers block_;
    /// Of the first block that has only one reading.
    std::optional<Convention> shown_;
};

/// Tells line by line where a matrix ends: at an empty line, or where brackets close that held its rows.
class RecordEnds {
public:
    enum class Line {
        outside,  ///< It is empty, and what came since the last matrix was comments at most.
        inside,
        last,
    };

    explicit RecordEnds(Convention convention) : is_one_a_line_(convention == Convention::plain_lines) {}

    Line classify(std::string_view line);

private:
    Line end_record();

    bool is_one_a_line_;
    bool has_content_ = false;
    bool has_rows_in_brackets_ = false;
    std::ptrdiff_t depth_ = 0;
};

}  // namespace smith::detail
