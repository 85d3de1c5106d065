#include "io/source/shared_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <span>
#include <utility>

#include "runtime/ranks/ranks.hpp"

namespace smith::detail {

void warn_if_long_and_forwarded(std::size_t before, std::size_t now, const Ranks& ranks) {
    constexpr std::size_t first_buffer = 4096;
    struct stat status {};
    if (before > first_buffer || now <= first_buffer || !ranks.on_warning) return;
    if (fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode)) return;
    ranks.on_warning("launchers of MPI may lose or repeat parts of a long standard input; name a file instead");
}

SharedStream::SharedStream(const std::string& path, const Source& source)
    : ranks_(source.context.options().ranks), is_standard_input_(path == "-") {
    if (ranks_ == nullptr || ranks_->is_first()) stream_.emplace(path, source);
}

bool SharedStream::share(bool (InputStream::*read)(std::string&, std::size_t), std::string& buffer, std::size_t count) {
    const std::size_t filled = buffer.size();
    const bool has_more = stream_ && (*stream_.*read)(buffer, count);
    if (ranks_ == nullptr) return has_more;
    const std::size_t before = std::exchange(received_, received_ + buffer.size() - filled);
    if (is_standard_input_) warn_if_long_and_forwarded(before, received_, *ranks_);
    buffer.resize(ranks_->from_first(buffer.size()));
    ranks_->broadcast(std::as_writable_bytes(std::span(buffer).subspan(filled)));
    return ranks_->from_first(has_more);
}

Bytes load_shared_file(const std::string& path, const Source& source) {
    Ranks* ranks = source.context.options().ranks;
    Bytes bytes = ranks == nullptr || ranks->is_first() ? load_file(path, source) : Bytes();
    if (ranks == nullptr) return bytes;
    if (path == "-") warn_if_long_and_forwarded(0, bytes.view().size(), *ranks);
    const std::size_t size = ranks->from_first(bytes.view().size());
    if (!ranks->is_first()) {
        bytes.make_room(size + 1, source);
        bytes.advance(size);
    }
    ranks->broadcast(std::as_writable_bytes(std::span(bytes.end() - size, size)));
    return bytes;
}

}  // namespace smith::detail
