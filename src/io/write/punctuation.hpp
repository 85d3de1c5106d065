// What stands around and between the entries of a matrix in each format.
#pragma once

#include <string>
#include <string_view>

#include "smith/io.hpp"

namespace smith::detail {

struct Punctuation {
    std::string opening;
    std::string_view between_entries;
    std::string_view between_rows;
    std::string_view closing;
};

/// "rows cols", whatever the stream's locale.
template <class AnyShape>
std::string size_line_of(const AnyShape& a) {
    return std::to_string(a.rows()) + " " + std::to_string(a.cols());
}

/// The whole text of a matrix with no entries. Most systems can keep its shape.
template <class AnyShape>
std::string empty_matrix_text(const AnyShape& a, Format format) {
    const std::string size = std::to_string(a.rows()) + ", " + std::to_string(a.cols());
    switch (format) {
        case Format::csv:
            return "";
        case Format::pari:
            return "matrix(" + size + ")\n";
        case Format::magma:
            return "Matrix(Integers(), " + size + ", [])\n";
        case Format::maple:
            return "Matrix(" + size + ")\n";
        case Format::sage:
            return "matrix(ZZ, " + size + ", [])\n";
        default:
            const std::string row = format == Format::mathematica ? "{}" : "[]";
            std::string text(1, row.front());
            for (std::size_t i = 0; i < a.rows(); ++i) text.append(i == 0 ? "" : ", ").append(row);
            return text + row.back() + '\n';
    }
}

template <class AnyShape>
Punctuation punctuation_of(const AnyShape& a, Format format) {
    const std::string rows = std::to_string(a.rows());
    const std::string cols = std::to_string(a.cols());
    const bool is_empty = a.rows() == 0 || a.cols() == 0;
    const std::string_view last_line_end = is_empty ? "" : "\n";
    if (format == Format::plain) return {size_line_of(a) + "\n", " ", "\n", last_line_end};
    if (format == Format::mtx) {
        return {"%%MatrixMarket matrix array integer general\n" + size_line_of(a) + "\n", "\n", "\n", last_line_end};
    }
    if (is_empty) return {empty_matrix_text(a, format), "", "", ""};
    switch (format) {
        case Format::csv:
            return {"", ",", "\n", "\n"};
        case Format::json:
            return {"[[\"", "\", \"", "\"],\n [\"", "\"]]\n"};
        case Format::pari:  // gp ends a statement at a line's end, and reads a single row as a vector
            return a.rows() == 1 ? Punctuation{"Mat([", ", ", "", "])\n"} : Punctuation{"[", ", ", "; ", "]\n"};
        case Format::gap:
            return {"[[", ", ", "],\n [", "]]\n"};
        case Format::magma:
            return {"Matrix(Integers(), " + rows + ", " + cols + ", [\n ", ", ", ",\n ", "])\n"};
        case Format::maple:
            return {"Matrix([\n [", ", ", "],\n [", "]])\n"};
        case Format::mathematica:
            return {"{{", ", ", "},\n {", "}}\n"};
        default:
            return {"matrix(ZZ, [\n [", ", ", "],\n [", "]])\n"};
    }
}

}  // namespace smith::detail
