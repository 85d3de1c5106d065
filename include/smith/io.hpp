// Reading and writing matrices. docs/formats.md describes each format and the limits.
#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// All can be read. Those marked "read only" cannot be written.
enum class Format {
    plain,    ///< "rows cols", then the rows.
    table,    ///< Rows with no size line, where 1,000 is one entry. Read only.
    csv,      ///< Rows with no size line, where 1,000 is two entries.
    triples,  ///< Lines of "row column value", counted from 1. Read only.
    mtx,      ///< Matrix Market.
    sms,      ///< SMS. LinBox's sparse rows are read too.
    npy,      ///< NumPy's binary arrays. Read only.
    json,
    pari,
    gap,
    magma,
    maple,
    mathematica,
    sage,
};

/// The enumerators' names, in their order.
SMITH_API std::vector<std::string_view> format_names();
/// Throws InputError, listing the names, on an unknown one.
SMITH_API Format format_from_name(std::string_view name);
SMITH_API bool is_writable(Format format);

struct ReadOptions {
    /// Empty detects the format from the contents. Compression, encoding, archives and the notations of programs that
    /// have no Format are always detected.
    std::optional<Format> format = std::nullopt;
    /// Told which reading was taken where two were possible, once the read has succeeded.
    std::function<void(const std::string&)> on_note = nullptr;
    /// Which of a file's several matrices or objects to read: its name, or its position counted from 1. Without it,
    /// several matrices or complexes are refused.
    std::optional<std::string> pick = std::nullopt;
    /// A flat list of this many entries is read as a column, as suits the right side of a system.
    std::optional<std::size_t> column_length = std::nullopt;
    /// The matrix is wanted modulo this. Residues modulo a multiple of it are then read, as the integers that spell
    /// them. Without it they are refused.
    std::optional<Integer> modulus = std::nullopt;
};

/// Reads a file, or standard input for "-". Sparse formats give a SparseMatrix.
/// Throws InputError, with the file, the line and the cause, on anything but one exact integer matrix.
SMITH_API AnyMatrix read_matrix(const std::string& path, const ReadOptions& reading = {}, const Options& options = {});
/// The same for a file's contents.
SMITH_API AnyMatrix parse_matrix(std::string_view bytes, const ReadOptions& reading = {}, const Options& options = {});

/// Throws InputError unless is_writable(format), and ResourceError if the stream fails.
SMITH_API void write_matrix(std::ostream& out, const Matrix& a, Format format = Format::plain,
                            const Options& options = {});

/// Writes the nonzero entries alone as mtx or sms. In another format it writes what write_matrix would for a.dense(),
/// without forming that. Throws as write_matrix does.
SMITH_API void write_sparse_matrix(std::ostream& out, const SparseMatrix& a, Format format = Format::mtx,
                                   const Options& options = {});

/// The text as messages show names and contents: control characters and malformed UTF-8 are spelled \xNN.
SMITH_API std::string printable(std::string_view text);

}  // namespace smith
