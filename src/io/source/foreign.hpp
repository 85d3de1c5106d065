// Formats that are recognised but not read, so that a refusal can name them and say how to convert.
#pragma once

#include <functional>

#include "io/source/source.hpp"

namespace smith::detail {

/// Runs the reader of the source's text. If that refuses it, and the text has the marks of a format that is not read
/// as the source's subject, the message names the format. An object whose marks leave no doubt is refused unread.
void read_or_name_format(Source& source, const std::function<void()>& read);

}  // namespace smith::detail
