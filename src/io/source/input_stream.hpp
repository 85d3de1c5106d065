#pragma once

#include <string>

#include "io/source/source.hpp"

namespace smith::detail {

/// A file, or standard input for "-", read piece by piece.
class InputStream {
public:
    InputStream(const std::string& path, const Source& source);
    InputStream(const InputStream&) = delete;
    InputStream& operator=(const InputStream&) = delete;
    ~InputStream();

    /// Waits for at least one byte, and adds up to `count` to the buffer. Returns false at the end of the file.
    bool append_some(std::string& buffer, std::size_t count);
    /// Adds `count` bytes to the buffer, or else the rest of the file. Returns false in the second case.
    bool append(std::string& buffer, std::size_t count);

private:
    [[noreturn]] void fail() const;
    /// 0 at the end of the file.
    std::size_t receive(char* room, std::size_t count);

    const Source& source_;
    int file_;
};

}  // namespace smith::detail
