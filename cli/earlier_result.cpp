#include "earlier_result.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>

#include "folder.hpp"
#include "io/source/text.hpp"
#include "io/write/matrix_text.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::cli {
namespace {

/// A longer file is known by its first characters, and by its size line if the format has one.
constexpr std::uintmax_t most_bytes_read = 4'000'000;

struct StoredShape {
    /// Unknown for a long file with no size line, and in some formats for a matrix with no entries.
    std::optional<std::size_t> rows, cols;

    [[nodiscard]] bool fits(std::optional<std::size_t> wanted_rows, std::optional<std::size_t> wanted_cols) const {
        return (!rows || rows == wanted_rows.value_or(*rows)) && (!cols || cols == wanted_cols.value_or(*cols));
    }
};

std::optional<AnyMatrix> stored_matrix(const fs::path& file, Format format) {
    if (format == Format::csv && fs::is_empty(file)) return Matrix();
    try {
        return read_matrix(file, {format});
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// Over Q, which holds the results of every ring. The variable is the file's first word that names no constructor.
std::optional<PolynomialMatrix> stored_polynomials(const fs::path& file, Format format) {
    std::ostringstream whole;
    whole << std::ifstream(file).rdbuf();
    const std::string text = std::move(whole).str();
    std::string_view rest = text, word;
    while (!rest.empty() && (word.empty() || rest.starts_with('('))) {
        detail::take_while(rest, [](char c) { return !detail::is_letter(c); });
        word = detail::take_name(rest);
    }
    try {
        const std::string variable(word.empty() ? "x" : word);
        return parse_matrix(text, PolynomialRing("Q[" + variable + ",1/" + variable + "]"), {format});
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<StoredShape> shape_of_long_file(const fs::path& file, Format format) {
    std::string start(1000, '\0');
    std::ifstream(file).read(start.data(), std::ssize(start));
    const std::string sample = detail::matrix_text(Matrix{{1, 1}, {1, 1}}, format, {});
    const std::size_t marks = format == Format::mtx ? sample.find(" array") : sample.find_first_of("12\"");
    if (start.compare(0, marks, sample, 0, marks) != 0) return std::nullopt;
    if (format == Format::csv && start.find_first_not_of("0123456789,-\n") != std::string::npos) return std::nullopt;
    if (format != Format::plain && format != Format::sms && format != Format::mtx) return StoredShape();
    std::istringstream line(format == Format::mtx ? start.substr(start.find('\n') + 1) : start);
    std::size_t rows = 0, cols = 0;
    return line >> rows >> cols ? std::optional(StoredShape{rows, cols}) : std::nullopt;
}

std::optional<StoredShape> shape_of_file(const fs::path& file, Format format) {
    if (!fs::is_regular_file(file)) return std::nullopt;
    const auto shape_of = [](const auto& a) {
        return a.rows() * a.cols() == 0 ? StoredShape() : StoredShape{a.rows(), a.cols()};
    };
    if (fs::file_size(file) > most_bytes_read) {
        if (const std::optional<StoredShape> shape = shape_of_long_file(file, format)) return shape;
    } else if (const std::optional<AnyMatrix> a = stored_matrix(file, format)) {
        return std::visit(shape_of, *a);
    }
    const std::optional<PolynomialMatrix> a = stored_polynomials(file, format);
    return a ? std::optional(shape_of(*a)) : std::nullopt;
}

/// How many polynomials the file has, if it is a column of monic ones by rising degree, with any zeros last.
std::optional<std::size_t> count_of_polynomials(const fs::path& file, Format format) {
    const std::optional<PolynomialMatrix> column = stored_polynomials(file, format);
    const auto is_monic = [](const Polynomial& f) { return f.is_zero() || f.numerators().back() == f.denominator(); };
    const auto degree = [](const Polynomial& f) { return f.is_zero() ? INT64_MAX : f.degree(); };
    if (!column || column->cols() != 1 || !std::ranges::all_of(column->entries(), is_monic) ||
        !std::ranges::is_sorted(column->entries(), {}, degree)) {
        return std::nullopt;
    }
    return column->rows();
}

/// How many factors the file has, if it is a column of them.
std::optional<std::size_t> count_of_factors(const fs::path& file, Format format) {
    if (!fs::is_regular_file(file)) return std::nullopt;
    const std::optional<AnyMatrix> stored = stored_matrix(file, format);
    if (!stored) return count_of_polynomials(file, format);
    const SparseMatrix column = std::visit([](const auto& a) { return SparseMatrix(a); }, *stored);
    if (column.cols() != 1) return column.rows() == 0 ? std::optional<std::size_t>(0) : std::nullopt;
    const auto factors = column.entries();
    for (std::size_t i = 0; i < factors.size(); ++i) {
        if (factors[i].row != i || factors[i].value < 0 || (i != 0 && factors[i].value % factors[i - 1].value != 0))
            return std::nullopt;
    }
    return column.rows();
}

using Shapes = std::map<std::string, StoredShape>;

std::optional<std::string> misfit_of_massager(const Shapes& shapes, std::size_t factors) {
    for (const auto& [name, shape] : shapes) {
        const bool fits = name == "M"   ? shape.fits(shapes.at("U").cols, factors)
                          : name == "U" ? shape.fits(factors, std::nullopt)
                                        : name == "T" && shape.fits(factors, factors);
        if (!fits) return name;
    }
    return std::nullopt;
}

std::optional<std::string> misfit_of_transform(const Shapes& shapes, std::size_t factors) {
    std::map<char, std::size_t> orders;
    for (const auto& [name, shape] : shapes) {
        if (name == "M" || name == "T" || shape.rows != shape.cols || shape.rows.value_or(factors) < factors)
            return name;
        if (shape.rows && orders.emplace(name[0], *shape.rows).first->second != *shape.rows) return name;
        if (orders.size() == 2 && std::min(orders['U'], orders['V']) != factors) return name;
    }
    return std::nullopt;
}

std::optional<std::string> misfit_of_similarity(const Shapes& shapes, std::size_t factors) {
    const std::optional<std::size_t> order = shapes.begin()->second.rows;
    for (const auto& [name, shape] : shapes) {
        if (shapes.size() != 2 || !shape.fits(order, order) || order.value_or(factors) < factors) return name;
    }
    return std::nullopt;
}

}  // namespace

std::optional<std::string> stranger_in(const fs::path& folder, Format format, ResultKind kind) {
    const std::vector<std::string> present = matrices_in(folder, format, kind);
    if (present.empty()) return std::nullopt;
    const auto file = [&](const std::string& matrix) { return result_file_name(matrix, format); };
    const std::optional<std::size_t> factors =
        present[0] == "S" ? count_of_factors(folder / file("S"), format) : std::nullopt;
    if (!factors || present.size() == 1) return file(present[0]);
    Shapes shapes;
    for (const std::string& matrix : std::span(present).subspan(1)) {
        const std::optional<StoredShape> shape = shape_of_file(folder / file(matrix), format);
        if (!shape) return file(matrix);
        shapes.emplace(matrix, *shape);
    }
    const bool is_massager = shapes.contains("M") && shapes.contains("U") && shapes.contains("T");
    const std::optional<std::string> misfit = (kind == ResultKind::frobenius ? misfit_of_similarity
                                               : is_massager                 ? misfit_of_massager
                                                                             : misfit_of_transform)(shapes, *factors);
    return misfit ? std::optional(file(*misfit)) : std::nullopt;
}

}  // namespace smith::cli
