#include "io/arriving.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "io/bytes.hpp"
#include "io/text.hpp"

namespace smith::detail {
namespace {

/// Enough for the threads to share, and little enough for what is made of it to stay in the cache.
constexpr std::size_t arriving_bytes = std::size_t{1} << 18;

std::string cause_of_failed_read() { return "cannot read: " + std::generic_category().message(errno); }

}  // namespace

ArrivingLines::ArrivingLines(const std::string& path, const Source& source) : source_(source) {
    if (contains(path, '\0')) source.fail(nullptr, "a file name cannot hold a null character");
    file_ = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file_ < 0) source.fail(nullptr, cause_of_failed_read());
}

ArrivingLines::~ArrivingLines() { close(file_); }

bool ArrivingLines::append_from_file() {
    const std::size_t size = buffer_.size();
    source_.require_memory(size + arriving_bytes, 2);
    buffer_.resize(size + arriving_bytes);
    while (true) {
        source_.context.poll();
        pollfd waiting{file_, POLLIN, 0};
        constexpr int patience_in_milliseconds = 100;
        if (poll(&waiting, 1, patience_in_milliseconds) <= 0) continue;
        const ssize_t count = read(file_, buffer_.data() + size, arriving_bytes);
        if (count < 0 && errno != EINTR && errno != EAGAIN) source_.fail(nullptr, cause_of_failed_read());
        if (count < 0) continue;
        buffer_.resize(size + static_cast<std::size_t>(count));
        return count != 0;
    }
}

bool ArrivingLines::read_more() {
    if (has_file_ended_ && whole_end_ == buffer_.size()) return false;
    std::size_t searched = whole_end_;
    if (!has_file_ended_) {
        buffer_.erase(0, start_);
        whole_end_ -= std::exchange(start_, 0);
        searched = buffer_.size();
        has_file_ended_ = !append_from_file();
        if (!has_started_ && is_gzip(buffer_)) {
            while (!has_file_ended_) has_file_ended_ = !append_from_file();
            buffer_ = gunzip(buffer_, source_).view();
            searched = 0;
        }
        has_started_ = buffer_.size() >= 2 || has_started_;
        if (buffer_.find('\0', searched) != std::string::npos) {
            source_.fail(nullptr, "a file of many matrices must be text in ASCII or UTF-8, but this has null bytes");
        }
        if (has_file_ended_) buffer_ += "\n\n";
    }
    // Of an unpacked file too, only a part is shown at a time.
    std::size_t last = buffer_.find('\n', searched + arriving_bytes);
    if (last == std::string::npos && buffer_.find('\n', searched) != std::string::npos) last = buffer_.rfind('\n');
    if (last != std::string::npos) whole_end_ = last + 1;
    return true;
}

}  // namespace smith::detail
