// The cells of one sheet of a workbook. They become the text of a table, so that titles and labels are judged as in
// CSV.
#include "io/binary/sheet.hpp"

#include <algorithm>
#include <charconv>

#include "io/binary/xml.hpp"
#include "io/source/bytes.hpp"
#include "io/source/limits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t letters = 26;

/// SIZE_MAX unless the text is a count.
std::size_t count_from(std::string_view digits) {
    std::size_t count = SIZE_MAX;
    if (is_digits(digits)) std::from_chars(digits.data(), end_of(digits), count);
    return count;
}

class SheetScanner {
public:
    SheetScanner(Sheet& sheet, SharedBySheets& shared, const Source& source)
        : sheet_(sheet), shared_(shared), source_(source) {}

    void open(const XmlTag& tag) {
        if (tag.name == "row") start_row(tag["r"].empty() ? row_ + 1 : count_from(tag["r"]));
        if (tag.name == "c") start_cell(tag);
        if (tag.name == "f") has_formula_ = true;
        if (tag.name == "rPh") is_in_phonetic_hint_ = true;
        if ((tag.name == "row" || tag.name == "col") && is_one_of(tag["hidden"], {"1", "true"}))
            doubt("read hidden rows and columns too");
    }

    void close(std::string_view name, std::string_view text) {
        if (name == "rPh") is_in_phonetic_hint_ = false;
        if (name == "v" || (name == "t" && !is_in_phonetic_hint_)) value_ += text;
        if (name == "c") end_cell();
    }

private:
    [[noreturn]] void refuse(const std::string& cause) const {
        source_.fail(nullptr, "sheet " + excerpt(sheet_.name) + ": " + cause);
    }

    [[nodiscard]] std::string cell_name() const {
        std::string name;
        for (std::size_t rest = column_; rest > 0; rest = (rest - 1) / letters)
            name.insert(0, 1, static_cast<char>('A' + (rest - 1) % letters));
        return "cell " + name + std::to_string(row_);
    }
    void fault(const std::string& cause) {
        if (sheet_.fault.empty()) sheet_.fault = cell_name() + ": " + cause;
    }
    void doubt(const std::string& choice) {
        if (sheet_.doubt.empty()) sheet_.doubt = choice;
    }

    /// Rows and cells that the file leaves out take room in the text too.
    void append_separators(std::size_t count, char separator) {
        if (count > 1 &&
            (count > limits::implied_entries || (shared_.skipped += count - 1) > limits::implied_entries)) {
            refuse("more cells are left out than the limit of " + std::to_string(limits::implied_entries));
        }
        sheet_.table.append(count, separator);
    }

    void start_row(std::size_t row) {
        if (row <= row_ || row == SIZE_MAX) refuse("the rows are not in order");
        row_ = row;
        column_ = 0;
    }

    void start_cell(const XmlTag& tag) {
        constexpr std::size_t most_letters = 3;
        std::string_view place = tag["r"];
        const std::string_view name = take_while(place, [](char c) { return c >= 'A' && c <= 'Z'; });
        std::size_t column = name.empty() ? column_ + 1 : 0;
        for (const char c : name.substr(0, most_letters))
            column = column * letters + static_cast<std::size_t>(c - 'A' + 1);
        if (row_ == 0 || name.size() > most_letters || column <= column_ ||
            (!place.empty() && count_from(place) != row_)) {
            refuse("the cells are not in order");
        }
        column_ = column;
        type_ = tag["t"];
        const std::size_t style = tag["s"].empty() ? 0 : count_from(tag["s"]);
        is_date_ = type_ == "d" || (style < shared_.is_date.size() && shared_.is_date[style]);
        has_formula_ = false;
        value_.clear();
    }

    void end_cell() {
        const bool is_text = is_one_of(type_, {"s", "str", "inlineStr"});
        if (has_formula_ && value_.empty() && !is_text) {
            sheet_.has_numbers = true;
            fault("the formula has no saved value; open the workbook in a spreadsheet program and save it");
        }
        if (type_ == "s" && !value_.empty()) {
            const std::size_t index = count_from(value_);
            if (index >= shared_.strings.size()) refuse(cell_name() + " refers to a string that is not there");
            value_ = shared_.strings[index];
        }
        if (trimmed(value_).empty()) return;
        if (type_ == "e") fault(excerpt(value_) + " is not an integer");
        write_cell(is_text || type_ == "e" ? quoted_text() : is_date_ ? "\"a date\"" : number_text());
    }

    std::string quoted_text() {
        Integer ignored;
        if (has_value(parse_number(trimmed(value_), ignored))) sheet_.has_numbers = true;
        std::replace_if(
            value_.begin(), value_.end(), [](char c) { return is_space(c) || c == '"'; }, ' ');
        // Quotes keep a text from passing for a comment, unless it is meant as one.
        return value_.starts_with("# ") ? value_ : '"' + value_ + '"';
    }

    std::string number_text() {
        constexpr std::int64_t first_of_sixteen_digits = 1'000'000'000'000'000;
        sheet_.has_numbers = true;
        Integer value;
        const Spelling spelling = parse_number(trimmed(value_), value, Floats::in_full);
        if (spelling == Spelling::rounded || value >= first_of_sixteen_digits || value <= -first_of_sixteen_digits) {
            fault(excerpt(value_) +
                  " has more than the 15 digits that a spreadsheet keeps of a number; store long entries as text");
        } else if (!has_value(spelling)) {
            fault(complaint(value_, spelling));
        } else if (has_formula_ && shared_.may_be_stale && value == 0) {
            doubt("read the saved value 0 of the formula in " + cell_name() + ", which may never have been computed");
        }
        return value.to_string();
    }

    void write_cell(const std::string& text) {
        if (row_ != written_row_) written_column_ = 1;
        append_separators(row_ - written_row_, '\n');
        append_separators(column_ - written_column_, '\t');
        written_row_ = row_;
        written_column_ = column_;
        // Shared strings can make a table far longer than the file.
        shared_.written += text.size();
        check_unpacked_size(shared_.written, source_.text.size(), "zip", source_);
        if (sheet_.table.size() + text.size() > sheet_.table.capacity())
            source_.require_memory(shared_.written + shared_.skipped, 3);
        sheet_.table += text;
    }

    Sheet& sheet_;
    SharedBySheets& shared_;
    const Source& source_;
    /// Counted from 1, as in the sheet.
    std::size_t row_ = 0, column_ = 0;
    std::size_t written_row_ = 1, written_column_ = 1;
    std::string type_, value_;
    bool is_date_ = false;
    bool has_formula_ = false;
    bool is_in_phonetic_hint_ = false;
};

}  // namespace

Sheet scan_sheet(std::string name, std::string_view document, SharedBySheets& shared, const Source& source) {
    Sheet sheet;
    sheet.name = std::move(name);
    SheetScanner scanner(sheet, shared, source);
    const XmlVisitor visitor{[&](const XmlTag& tag) { scanner.open(tag); },
                             [&](std::string_view tag, std::string_view text) { scanner.close(tag, text); }};
    visit_xml(document, sheet.name.empty() ? "a sheet" : sheet.name, visitor, source);
    sheet.table += '\n';
    return sheet;
}

}  // namespace smith::detail
