// The one place that knows encodings, line ends and Unicode's spellings of ASCII.
#pragma once

#include <optional>
#include <string>

#include "io/source/source.hpp"

namespace smith::detail {

/// The source's bytes as UTF-8, with line feeds, and with ASCII in place of its look-alikes. Empty if they are that
/// already. Fails on bytes that are not text.
std::optional<std::string> decode_text(Source& source);
/// Adds one character as decode_text would, for those that a file spells as escapes.
void append_decoded(std::string& text, char32_t code);
/// The character that two units of UTF-16 make, if they are a pair.
std::optional<char32_t> joined_surrogates(char32_t high, char32_t low);

}  // namespace smith::detail
