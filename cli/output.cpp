#include "output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "process.hpp"
#include "scratch.hpp"
#include "system/durable.hpp"

namespace smith::cli {

void fail_to_write(const std::string& name) {
    if (errno == EPIPE) throw ClosedPipe();
    throw ResourceError("cannot write " + name + ": " + std::generic_category().message(errno));
}

void require_writable(const fs::path& folder, const std::string& name) {
    if (access((folder / ".").c_str(), W_OK) != 0) fail_to_write(name);
}

void make_names_durable(const fs::path& folder, const std::string& name) {
    if (!detail::sync_folder(folder)) fail_to_write(name);
}

void make_arrival_durable(const fs::path& folder, const std::string& name) {
    if (detail::sync_folder(folder)) return;
    const std::string cause = std::generic_category().message(errno);
    say("warning: " + name + " is written, but may not last through a power cut: " + cause);
}

OutputFile::OutputFile() : file_(STDOUT_FILENO) {
    setp(buffer_.data(), buffer_.data() + buffer_.size());
    stream_.exceptions(std::ios::badbit);
}

OutputFile::OutputFile(const fs::path& target) : OutputFile() {
    name_ = target;
    if (target == "/dev/stdout") return;
    std::error_code ignored;
    if (const fs::file_status status = fs::status(target, ignored); fs::exists(status)) {
        if (access(target.c_str(), W_OK) != 0) fail_to_write(name_);
        if (!fs::is_regular_file(status)) {
            file_ = open(target.c_str(), O_WRONLY | O_CLOEXEC);
            if (file_ < 0) fail_to_write(name_);
            return;
        }
    }
    target_ = fs::weakly_canonical(fs::absolute(target));
    open_unnamed(target_.parent_path());
}

OutputFile::OutputFile(const fs::path& folder, std::string name) : OutputFile() {
    name_ = std::move(name);
    open_unnamed(folder);
}

OutputFile::~OutputFile() {
    if (file_ > STDERR_FILENO) close(file_);
}

void OutputFile::open_unnamed(const fs::path& folder) {
#ifdef O_TMPFILE
    file_ = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    if (file_ >= 0) return;
#endif
    const Uninterrupted guard;
    std::string pattern = folder / ".smith-XXXXXX";
    file_ = mkstemp(pattern.data());
    if (file_ < 0) fail_to_write(name_);
    unlink(pattern.c_str());
}

void OutputFile::write_out(const char* data, std::size_t size) {
    for (std::size_t done = 0; done < size;) {
        const ssize_t count = write(file_, data + done, size - done);
        if (count >= 0) {
            done += static_cast<std::size_t>(count);
        } else if (errno == EAGAIN) {
            pollfd waiting{file_, POLLOUT, 0};
            poll(&waiting, 1, -1);
        } else if (errno != EINTR) {
            fail_to_write(name_);
        }
    }
}

void OutputFile::continue_line() {
    if (pptr() != pbase() && pptr()[-1] == '\n') pbump(-1);
}

void OutputFile::flush() {
    write_out(pbase(), static_cast<std::size_t>(pptr() - pbase()));
    setp(buffer_.data(), buffer_.data() + buffer_.size());
}

OutputFile::int_type OutputFile::overflow(int_type c) {
    flush();
    return c == traits_type::eof() ? 0 : sputc(static_cast<char>(c));
}

std::streamsize OutputFile::xsputn(const char* data, std::streamsize size) {
    if (size < std::ssize(buffer_) / 2) return std::streambuf::xsputn(data, size);
    flush();
    write_out(data, static_cast<std::size_t>(size));
    return size;
}

void OutputFile::make_durable() {
    if (!detail::sync_file(file_)) fail_to_write(name_);
}

void OutputFile::place(const fs::path& path) {
    const std::string self = "/proc/self/fd/" + std::to_string(file_);
    if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0) return;
    // This system cannot name an unnamed file, so it gets a copy.
    OutputFile copy;
    copy.name_ = name_;
    copy.file_ = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (copy.file_ < 0 || lseek(file_, 0, SEEK_SET) != 0) fail_to_write(name_);
    for (ssize_t count = 0; (count = read(file_, buffer_.data(), buffer_.size())) != 0;) {
        if (count < 0) fail_to_write(name_);
        copy.write_out(buffer_.data(), static_cast<std::size_t>(count));
    }
    copy.make_durable();
}

void OutputFile::publish() {
    flush();
    if (target_.empty()) return;
    clear_abandoned_scratch(target_.parent_path());
    const fs::file_status earlier = fs::status(target_);
    make_durable();
    const Uninterrupted guard;
    const ScratchFolder scratch(target_.parent_path(), name_);
    const fs::path staged = scratch.staged();
    place(staged);
    if (fs::exists(earlier)) fs::permissions(staged, earlier.permissions());
    if (std::rename(staged.c_str(), target_.c_str()) != 0) fail_to_write(name_);
    make_arrival_durable(target_.parent_path(), name_);
}

}  // namespace smith::cli
