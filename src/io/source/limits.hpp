// What the readers refuse, so that a small file cannot ask for unbounded work. docs/formats.md states the same values.
#pragma once

#include <cstddef>

namespace smith::detail::limits {

inline constexpr std::size_t dimension = 2'147'483'647;
inline constexpr std::size_t digits = 10'000'000;
/// Of a polynomial, and of any exponent in it.
inline constexpr std::size_t degree = 100'000;
inline constexpr std::size_t nesting = 32;
inline constexpr std::size_t archive_members = 10'000;
inline constexpr std::size_t title_lines = 50;
/// The marks of a program's notation must lie within so many bytes of the start.
inline constexpr std::size_t opening_bytes = 16'384;
/// Entries that a file implies without spelling them: ranges, the nonzero background of a sparse array, and the cells
/// that a sheet leaves out.
inline constexpr std::size_t implied_entries = 10'000'000;
/// A gzip stream or a zip archive may unpack to `unpacked_bytes` plus `unpacked_ratio` times what has been read of it.
inline constexpr std::size_t unpacked_bytes = 250'000'000;
inline constexpr std::size_t unpacked_ratio = 100;

}  // namespace smith::detail::limits
