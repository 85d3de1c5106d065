// Matrix Market: a banner, comments, a size line, then entries by column (array) or "i j value" lines (coordinate).
#include <algorithm>
#include <utility>

#include "io/matrix/entries.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

enum class Symmetry { general, symmetric, skew };

/// The defaults serve a file that has lost its banner.
struct Banner {
    bool is_array = false;
    bool is_pattern = false;
    Symmetry symmetry = Symmetry::general;
};

/// What follows "%%MatrixMarket" in the text, which may start with a title or comments.
std::optional<std::string_view> after_banner_mark(std::string_view text) {
    while (!text.empty()) {
        std::string_view rest = text;
        const std::string_view line = trimmed(take_line(text));
        if (!line.empty() && is_digit(line.front())) break;
        if (!line.starts_with('%')) continue;
        take_while(rest, [](char c) { return is_space(c) || c == '%'; });
        if (lowercase(take_token(rest)) == "matrixmarket") return rest;
    }
    return std::nullopt;
}

Banner parse_banner(std::string_view line, const Source& source) {
    const auto choice = [&](std::initializer_list<std::string_view> known, const char* expected) {
        const std::string_view token = take_token(line);
        std::string lower = lowercase(token);
        if (!is_one_of(lower, known)) {
            source.fail(token.data(), "the banner has " + excerpt(token) + " in place of " + expected);
        }
        return lower;
    };
    Banner banner;
    choice({"matrix"}, "matrix");
    banner.is_array = choice({"coordinate", "array"}, "coordinate or array") == "array";
    banner.is_pattern =
        choice({"integer", "unsigned-integer", "real", "double", "pattern"}, "integer, real or pattern") == "pattern";
    const std::string symmetry =
        choice({"general", "symmetric", "hermitian", "skew-symmetric"}, "general, symmetric or skew-symmetric");
    if (symmetry != "general") banner.symmetry = symmetry == "skew-symmetric" ? Symmetry::skew : Symmetry::symmetric;
    if (!trimmed(line).empty()) source.fail(line.data(), excerpt(trimmed(line)) + " follows the banner");
    if (banner.is_array && banner.is_pattern) source.fail(line.data(), "an array cannot be a pattern");
    return banner;
}

std::string shortfall_text(std::size_t found, std::size_t count) {
    return "it has " + entries_text(found) + " where its size line calls for " + std::to_string(count);
}

Matrix read_market_array(std::string_view rest, std::size_t rows, std::size_t cols, Symmetry symmetry, Source& source) {
    const std::size_t count = symmetry == Symmetry::general ? rows * cols
                              : symmetry == Symmetry::skew  ? (rows * rows - rows) / 2
                                                            : (rows * rows + rows) / 2;
    std::vector<Integer> values;
    const std::size_t possible = std::min(count, rest.size() / 2 + 1);
    source.require_memory(possible, 2 * sizeof(Integer));
    values.reserve(possible);
    for (std::string_view line; !(line = take_content_line(rest)).empty();) {
        while (!line.empty()) {
            if (values.size() == count) source.fail(line.data(), "more follows the end of the matrix");
            values.push_back(source.integer(take_token(line)));
        }
    }
    if (values.size() < count) source.fail_cut_off(shortfall_text(values.size(), count));
    if (symmetry == Symmetry::general) return Matrix(cols, rows, std::move(values)).transposed();
    Matrix a(rows, cols);
    auto next = values.begin();
    for (std::size_t j = 0; j < cols; ++j) {
        for (std::size_t i = symmetry == Symmetry::skew ? j + 1 : j; i < rows; ++i, ++next) {
            a(j, i) = symmetry == Symmetry::skew ? -*next : *next;
            a(i, j) = std::move(*next);
        }
    }
    return a;
}

SparseMatrix read_market_coordinates(std::string_view rest, EntryList entries, std::size_t count, const Banner& banner,
                                     Source& source) {
    std::size_t found =
        banner.symmetry == Symmetry::general ? entries.take_clean_lines(rest, !banner.is_pattern, count) : 0;
    std::optional<bool> is_lower;
    for (std::string_view line; !(line = take_content_line(rest)).empty(); ++found) {
        const char* at = line.data();
        if (found == count) source.fail(at, "more follows the end of the matrix");
        const Integer i = source.integer(take_token(line));
        const Integer j = source.integer(take_token(line));
        const Integer value = banner.is_pattern ? 1 : source.integer(take_token(line));
        if (!line.empty()) source.fail(at, excerpt(trimmed(line)) + " follows the entry");
        entries.add(i, j, value, at);
        if (banner.symmetry == Symmetry::general || value == 0) continue;
        if (i == j) {
            if (banner.symmetry == Symmetry::skew) source.fail(at, "a skew-symmetric matrix has zeros on its diagonal");
            continue;
        }
        if (std::exchange(is_lower, i > j) == (i < j)) {
            source.fail(at, "entries lie on both sides of the diagonal, but the banner says that one side is mirrored");
        }
        entries.add(j, i, banner.symmetry == Symmetry::skew ? -value : value, at);
    }
    if (found < count) source.fail_cut_off(shortfall_text(found, count));
    return entries.finish(Repeats::add_with_note);
}

}  // namespace

bool is_matrix_market(std::string_view text) { return after_banner_mark(text).has_value(); }

AnyMatrix read_matrix_market(Source& source) {
    const std::optional<std::string_view> after = after_banner_mark(source.text);
    std::string_view rest = after.value_or(source.text);
    skip_titles({source.text.data(), rest.data()}, source);
    source.floats = Floats::in_full_unless_printf;
    const Banner banner = after ? parse_banner(take_line(rest), source) : Banner{};
    std::string_view line = take_content_line(rest);
    if (line.empty()) source.fail_cut_off("the size line is missing");
    const char* at = line.data();
    const std::size_t rows = source.dimension(take_token(line));
    const std::size_t cols = source.dimension(take_token(line));
    if (line.empty() != banner.is_array) {
        source.fail(at,
                    banner.is_array ? "an array's size line is 'rows cols'" : "the size line is not 'rows cols count'");
    }
    if (banner.symmetry != Symmetry::general && rows != cols) {
        source.fail(at, "a " + dimensions_text(rows, cols) + " matrix cannot be symmetric");
    }
    if (banner.is_array) return read_market_array(rest, rows, cols, banner.symmetry, source);
    const std::size_t count = source.bounded(source.integer(trimmed(line)), 0, std::size_t{1} << 60, "the count", at);
    return read_market_coordinates(rest, EntryList(source, rows, cols, 1), count, banner, source);
}

}  // namespace smith::detail
