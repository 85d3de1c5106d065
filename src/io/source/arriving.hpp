// The lines of a file or pipe as they arrive, in memory that does not grow with the file.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/source/shared_file.hpp"

namespace smith::detail {

/// A compressed file is the exception: it is unpacked whole.
class ArrivingLines {
public:
    /// "-" is standard input.
    ArrivingLines(const std::string& path, const Source& source) : source_(source), stream_(path, source) {}

    /// Waits for more of the file. False if it had ended already. An empty line is added at the end.
    bool read_more();
    /// The whole lines that have arrived and not been dropped, with their line feeds.
    [[nodiscard]] std::string_view text() const {
        return std::string_view(buffer_).substr(start_, whole_end_ - start_);
    }
    /// Forgets that many bytes at the start of the text.
    void drop(std::size_t count) { start_ += count; }

private:
    const Source& source_;
    SharedStream stream_;
    std::string buffer_;
    std::size_t start_ = 0;
    std::size_t whole_end_ = 0;
    bool has_started_ = false;
    bool has_file_ended_ = false;
};

}  // namespace smith::detail
