// A matrix is written as all its entries between five pieces of punctuation, or as a line for each nonzero one.
#include <algorithm>
#include <ostream>

#include "base/shape.hpp"
#include "io/write/punctuation.hpp"
#include "io/write/text_runs.hpp"
#include "smith/error.hpp"
#include "smith/io.hpp"

namespace smith {
namespace detail {
namespace {

/// A function that gives the entries of a, zeros too, row after row from the one at `first`.
auto entries_from(const Matrix& a, std::size_t first) {
    return [next = a.entries().data() + first]() mutable -> const Integer& { return *next++; };
}

auto entries_from(const SparseMatrix& a, std::size_t first) {
    static const Integer zero;
    const auto place_of = [cols = a.cols()](const SparseMatrix::Entry& x) { return x.row * cols + x.col; };
    auto next = std::ranges::lower_bound(a.entries(), first, {}, place_of);
    return [place_of, next, end = a.entries().end(), place = first]() mutable -> const Integer& {
        const bool is_stored = next != end && place_of(*next) == place;
        ++place;
        return is_stored ? (next++)->value : zero;
    };
}

template <class Storage>
void write_all_entries(std::ostream& out, const Storage& a, const Punctuation& punctuation, Context& context) {
    constexpr std::size_t longest_punctuation = 8;
    std::size_t count = 0;
    if (__builtin_mul_overflow(a.rows(), a.cols(), &count)) {
        throw ResourceError("a " + shape_text(a) +
                            " matrix has too many entries to write; mtx and sms leave out zeros");
    }
    const auto room = [next = entries_from(a, 0)](std::size_t) mutable {
        return room_for(next()) + longest_punctuation;
    };
    const auto spell = [&](std::size_t begin, std::size_t end, char* text) {
        auto next = entries_from(a, begin);
        const std::size_t cols = a.cols();
        const std::string_view between_rows = punctuation.between_rows;
        const std::string_view between_entries = punctuation.between_entries;
        for (std::size_t i = begin, col = begin % cols; i < end; ++i) {
            if (i != 0) {
                for (const char c : col == 0 ? between_rows : between_entries) *text++ = c;
            }
            if (++col == cols) col = 0;
            text = spell_integer(text, next());
        }
        return text;
    };
    out << punctuation.opening;
    write_runs(out, count, room, spell, context);
    out << punctuation.closing;
}

constexpr std::size_t longest_index = 20;

std::size_t room_for_triple(const Integer& x) { return is_zero(x) ? 1 : 2 * (longest_index + 1) + room_for(x); }

/// The line "row column value", counted from 1.
char* spell_triple(char* text, std::size_t row, std::size_t col, const Integer& x) {
    for (const std::size_t index : {row, col}) {
        text = std::to_chars(text, text + longest_index, index + 1).ptr;
        *text++ = ' ';
    }
    text = spell_integer(text, x);
    *text++ = '\n';
    return text;
}

void write_triples(std::ostream& out, const SparseMatrix& a, Context& context) {
    const std::span<const SparseMatrix::Entry> entries = a.entries();
    const auto spell = [&](std::size_t begin, std::size_t end, char* text) {
        for (const auto& [i, j, x] : entries.subspan(begin, end - begin)) text = spell_triple(text, i, j, x);
        return text;
    };
    const auto room = [&](std::size_t k) { return room_for_triple(entries[k].value); };
    write_runs(out, entries.size(), room, spell, context);
}

void write_triples(std::ostream& out, const Matrix& a, Context& context) {
    const std::span<const Integer> entries = a.entries();
    const auto spell = [&](std::size_t begin, std::size_t end, char* text) {
        for (std::size_t k = begin; k < end; ++k) {
            if (!is_zero(entries[k])) text = spell_triple(text, k / a.cols(), k % a.cols(), entries[k]);
        }
        return text;
    };
    const auto room = [&](std::size_t k) { return room_for_triple(entries[k]); };
    write_runs(out, entries.size(), room, spell, context);
}

void write_market(std::ostream& out, const Matrix& a, Context& context) {
    write_all_entries(out, a.transposed(), punctuation_of(a, Format::mtx), context);
}

void write_market(std::ostream& out, const SparseMatrix& a, Context& context) {
    out << "%%MatrixMarket matrix coordinate integer general\n"
        << size_line_of(a) + " " + std::to_string(a.entries().size()) + "\n";
    write_triples(out, a, context);
}

template <class Storage>
void write_in_format(std::ostream& out, const Storage& a, Format format, const Options& options) {
    if (!is_writable(format)) {
        throw InputError(std::string(format_names()[static_cast<std::size_t>(format)]) +
                         " can be read but not written");
    }
    Context context(options);
    const Phase phase(context, "writing");
    if (format == Format::mtx) {
        write_market(out, a, context);
    } else if (format == Format::sms) {
        out << size_line_of(a) + " M\n";
        write_triples(out, a, context);
        out << "0 0 0\n";
    } else {
        write_all_entries(out, a, punctuation_of(a, format), context);
    }
    if (!out) throw ResourceError("the matrix could not be written");
}

}  // namespace
}  // namespace detail

bool is_writable(Format format) {
    return format != Format::table && format != Format::triples && format != Format::npy;
}

void write_matrix(std::ostream& out, const Matrix& a, Format format, const Options& options) {
    detail::write_in_format(out, a, format, options);
}

void write_sparse_matrix(std::ostream& out, const SparseMatrix& a, Format format, const Options& options) {
    detail::write_in_format(out, a, format, options);
}

}  // namespace smith
