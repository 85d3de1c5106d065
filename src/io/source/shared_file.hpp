// Files among several ranks. The first reads, and passes each piece on, so the others need neither the file nor
// standard input. For a single process these are the plain readers.
#pragma once

#include <optional>
#include <string>

#include "io/source/bytes.hpp"
#include "io/source/input_stream.hpp"

namespace smith::detail {

/// As standard input grows from `before` to `now` bytes. Open MPI and MPICH have both been known to lose or repeat
/// parts of what they forward, past their first buffer.
void warn_if_long_and_forwarded(std::size_t before, std::size_t now, const Ranks& ranks);

/// As InputStream.
class SharedStream {
public:
    SharedStream(const std::string& path, const Source& source);

    bool append_some(std::string& buffer, std::size_t count) { return share(&InputStream::append_some, buffer, count); }
    bool append(std::string& buffer, std::size_t count) { return share(&InputStream::append, buffer, count); }

private:
    bool share(bool (InputStream::*read)(std::string&, std::size_t), std::string& buffer, std::size_t count);

    Ranks* ranks_;
    bool is_standard_input_;
    std::size_t received_ = 0;
    std::optional<InputStream> stream_;
};

/// As load_file.
Bytes load_shared_file(const std::string& path, const Source& source);

}  // namespace smith::detail
