// Maxima's sessions, with their labels (%i1) and (%o1), and its display in two dimensions: rows "[ 2  - 4 ]" with empty
// brackets between them, and "Col 1 = [ ... ] Col 2 = ..." where the matrix is too wide.
#include <algorithm>
#include <utility>

#include "io/dialects/dialects.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

struct MaximaLine {
    /// The digits of the last label, and what follows it.
    std::string_view number, text;
    bool is_output = false;
    /// Those of a display: what stands in each pair of brackets, and the number of the first column if it is given.
    std::vector<std::string_view> pieces;
    std::string_view first_column;

    explicit MaximaLine(std::string_view line) {
        for (std::optional<Captures> label; (label = take_pattern(line, " (%i#)")) ||
                                            (is_output = (label = take_pattern(line, " (%o#)")).has_value());) {
            number = (*label)[0];
            if (is_output) break;
        }
        text = trimmed(line);
        if (!take_pattern(line, " @ =")) take_pattern(line, " @ :");
        while (true) {
            const std::optional<Captures> column = take_pattern(line, " Col # =");
            if (column && first_column.empty()) first_column = (*column)[0];
            if (!take_pattern(line, " [") || !line.starts_with(' ') || !contains(line, ']')) break;
            pieces.push_back(take_until(line, "]"));
        }
        if (!trimmed(line).empty() || contains(text, ',')) pieces.clear();
    }

    [[nodiscard]] bool is_spacer() const { return !pieces.empty() && trimmed(pieces[0]).empty(); }
};

/// The lines of a matrix, or of the columns that share them.
using MaximaBlock = std::vector<MaximaLine>;

struct ShownMatrix {
    std::string name;
    /// Either of these.
    std::vector<MaximaBlock> blocks;
    std::string_view expression;
    /// The input that it repeats.
    std::string_view echo;
};

Matrix from_display(const std::vector<MaximaBlock>& blocks, Source& source) {
    ColumnBlocks columns(source);
    for (const MaximaBlock& block : blocks) {
        RowCollector rows(source);
        for (const MaximaLine& line : block) {
            if (!line.first_column.empty()) columns.require_next(source.dimension(line.first_column), line.text.data());
            if (std::all_of(line.pieces.begin(), line.pieces.end(), [](auto piece) { return trimmed(piece).empty(); }))
                continue;
            for (std::string_view piece : line.pieces) {
                // Two spaces separate entries, so "1 - 2" is one of them.
                while (!(piece = trimmed(piece)).empty()) {
                    std::string_view entry = take_until(piece, "  ");
                    const bool is_negative = match_start(entry, "- #") && take_pattern(entry, "- ");
                    rows.add(is_negative ? -source.integer(entry) : source.integer(entry));
                }
            }
            rows.end_row(line.text.data());
        }
        if (block.back().is_spacer()) source.fail_cut_off("the last row of a matrix is missing");
        columns.add(rows.finish(), block.front().text.data());
    }
    return columns.finish();
}

class SessionScanner {
public:
    explicit SessionScanner(Source& source) : source_(source), rest_(source.text) {}

    std::vector<ShownMatrix> scan() {
        for (std::string_view text; !(text = take_content_line(rest_)).empty();) {
            source_.tick(text.data());
            const MaximaLine line(text);
            if (line.pieces.empty() || (!block_.empty() && block_.back().is_spacer() == line.is_spacer())) end_block();
            if (!line.pieces.empty()) {
                block_.push_back(line);
            } else if (!take_expression(line) && line.number.empty()) {
                skip_titles(text, source_);
            }
        }
        end_block();
        return std::move(matrices_);
    }

private:
    void add(std::string_view number, bool is_output, ShownMatrix matrix) {
        if (!number.empty()) matrix.name = (is_output ? "%o" : "%i") + std::string(number);
        if (is_output && !matrices_.empty() && matrices_.back().name == "%i" + std::string(number) &&
            matrices_.back().blocks.empty()) {
            matrix.echo = matrices_.back().expression;
            matrices_.pop_back();
        }
        source_.require_memory(matrices_.size(), 2 * sizeof(ShownMatrix));
        matrices_.push_back(std::move(matrix));
    }

    void end_block() {
        if (block_.empty()) return;
        const MaximaLine middle = block_[block_.size() / 2];
        const bool goes_on = !middle.first_column.empty() && middle.first_column != "1" && !matrices_.empty() &&
                             !matrices_.back().blocks.empty();
        if (!goes_on) add(middle.number, middle.is_output, {});
        matrices_.back().blocks.push_back(std::exchange(block_, {}));
    }

    /// matrix(...) or a list, over as many lines as its brackets span.
    bool take_expression(const MaximaLine& line) {
        std::string_view text(line.text.data(), end_of(rest_));
        if (!take_pattern(text, "@ : ")) take_pattern(text, "@ = ");
        if (line.text.empty() || !(text.starts_with("matrix(") || text.starts_with('['))) return false;
        std::ptrdiff_t depth = 0;
        const auto* const closer = std::find_if(text.data(), end_of(text), [&](char c) {
            depth += brackets_opened(c);
            return depth == 0 && brackets_opened(c) < 0;
        });
        rest_ = {closer, end_of(text)};
        take_line(rest_);
        add(line.number, line.is_output, {"", {}, {text.data(), rest_.data()}, {}});
        return true;
    }

    Source& source_;
    std::string_view rest_;
    MaximaBlock block_;
    std::vector<ShownMatrix> matrices_;
};

/// A display with none of these marks is read alike as rows in brackets.
bool has_marks_of_maxima(std::string_view opening) {
    if (!contains(opening, "[ ") && !contains(opening, "(%")) return false;
    for (std::string_view text; !(text = take_content_line(opening)).empty();) {
        const MaximaLine line(text);
        const bool is_display = !line.pieces.empty();
        const bool is_named_inside = is_display && !text.starts_with('[') && match_start(opening, " [ ");
        if (!line.number.empty() || !line.first_column.empty() || (is_display && contains(text, "  - "))) return true;
        if (is_named_inside && (line.is_spacer() || match_start(opening, " [ ]"))) return true;
    }
    return false;
}

}  // namespace

std::optional<AnyMatrix> read_maxima(Source& source) {
    if (!has_marks_of_maxima(opening_of(source.text))) return std::nullopt;
    const std::vector<ShownMatrix> matrices = SessionScanner(source).scan();
    const ShownMatrix& picked = pick_from(matrices, source);
    AnyMatrix a =
        picked.blocks.empty() ? read_bracketed(picked.expression, source) : from_display(picked.blocks, source);
    std::string_view list = picked.echo;
    if (take_prefix(list, "matrix") && consists_of(list, "()[],;$-0123456789 \r\n"))
        require_echo(a, picked.echo, source);
    return a;
}

}  // namespace smith::detail
