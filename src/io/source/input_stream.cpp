#include "io/source/input_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "io/source/text.hpp"

namespace smith::detail {

InputStream::InputStream(const std::string& path, const Source& source) : source_(source) {
    if (contains(path, '\0')) source.fail(nullptr, "a file name cannot hold a null character");
    file_ = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file_ < 0) fail();
}

InputStream::~InputStream() { close(file_); }

void InputStream::fail() const { source_.fail(nullptr, "cannot read: " + std::generic_category().message(errno)); }

std::size_t InputStream::receive(char* room, std::size_t count) {
    while (true) {
        source_.context.poll();
        pollfd waiting{file_, POLLIN, 0};
        constexpr int patience_in_milliseconds = 100;
        if (poll(&waiting, 1, patience_in_milliseconds) <= 0) continue;
        if (const ssize_t received = read(file_, room, count); received >= 0) return static_cast<std::size_t>(received);
        if (errno != EINTR && errno != EAGAIN) fail();
    }
}

bool InputStream::append_some(std::string& buffer, std::size_t count) {
    const std::size_t filled = buffer.size();
    source_.require_memory(filled + count, 2);
    buffer.resize(filled + count);
    buffer.resize(filled + receive(buffer.data() + filled, count));
    return buffer.size() != filled;
}

bool InputStream::append(std::string& buffer, std::size_t count) {
    std::size_t filled = buffer.size();
    if (filled + count > buffer.capacity()) source_.require_memory(filled + count, 2);
    buffer.resize(filled + count);
    while (filled < buffer.size()) {
        const std::size_t received = receive(buffer.data() + filled, buffer.size() - filled);
        if (received == 0) {
            buffer.resize(filled);
            return false;
        }
        filled += received;
    }
    return true;
}

}  // namespace smith::detail
