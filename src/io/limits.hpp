// What the readers refuse, so that a small file cannot ask for unbounded work. docs/formats.md states the same values.
#pragma once

#include <cstddef>

namespace smith::detail::limits {

inline constexpr std::size_t dimension = 2'147'483'647;
inline constexpr std::size_t digits = 10'000'000;
inline constexpr std::size_t nesting = 32;
/// Entries that a file implies without spelling them: ranges, and the nonzero background of a sparse array.
inline constexpr std::size_t implied_entries = 10'000'000;
/// A gzip stream may unpack to `unpacked_bytes` plus `unpacked_ratio` times what has been read of it.
inline constexpr std::size_t unpacked_bytes = 250'000'000;
inline constexpr std::size_t unpacked_ratio = 100;

}  // namespace smith::detail::limits
