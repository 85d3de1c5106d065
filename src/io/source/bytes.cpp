#include "io/source/bytes.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <new>
#include <system_error>
#include <tuple>

#include "backend/parallel.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"
#include "runtime/pages.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t least_room = std::size_t{1} << 16;
/// The most that one system or zlib call handles, so that polls stay frequent.
constexpr std::size_t largest_step = std::size_t{1} << 24;

[[noreturn]] void fail_with_errno(const Source& source) {
    source.fail(nullptr, "cannot read: " + std::generic_category().message(errno));
}

/// A copy and not a mapping, which would end the process if another program shortened the file.
void load_regular(int file, std::size_t size, Bytes& bytes, const Source& source) {
    bytes.make_room(size + 1, source);
    std::atomic<bool> is_whole = true;
    constexpr double nanoseconds_per_byte = 0.2;
    constexpr std::size_t worth_a_thread = std::size_t{1} << 20;
    if (size < worth_a_thread) return;
    parallel_ranges(source.context, size, nanoseconds_per_byte, [&](std::size_t begin, std::size_t end) {
        const ssize_t count = pread(file, bytes.end() + begin, end - begin, static_cast<off_t>(begin));
        if (count != static_cast<ssize_t>(end - begin)) is_whole = false;
    });
    if (is_whole && lseek(file, static_cast<off_t>(size), SEEK_SET) >= 0) bytes.advance(size);
}

void load_rest(int file, Bytes& bytes, const Source& source) {
    while (true) {
        source.context.poll();
        pollfd waiting{file, POLLIN, 0};
        constexpr int patience_in_milliseconds = 100;
        if (poll(&waiting, 1, patience_in_milliseconds) == 0) continue;
        if (bytes.room() == 0) bytes.make_room(least_room, source);
        const ssize_t count = read(file, bytes.end(), std::min(bytes.room(), largest_step));
        if (count == 0) return;
        if (count < 0 && errno != EINTR && errno != EAGAIN) fail_with_errno(source);
        if (count > 0) bytes.advance(static_cast<std::size_t>(count));
        // No format starts so, and a device of zeros never ends.
        if (bytes.view().starts_with(std::string_view("\0\0\0\0", 4))) return;
    }
}

}  // namespace

void Bytes::make_room(std::size_t wanted, const Source& source) {
    if (room() >= wanted) return;
    const std::size_t capacity = std::max(size_ + wanted, capacity_ + capacity_ / 2);
    source.require_memory(capacity, 1);
    auto* grown = static_cast<char*>(std::realloc(data_.get(), capacity));
    if (grown == nullptr) throw std::bad_alloc();
    std::ignore = data_.release();
    data_.reset(grown);
    // Advice on a part splits the mapping, after which it can no longer be remapped.
    if (capacity_ == 0 && suits_huge_pages(capacity, source.context)) prefer_huge_pages(grown, capacity);
    capacity_ = capacity;
}

Bytes load_file(const std::string& path, const Source& source) {
    if (contains(path, '\0')) source.fail(nullptr, "a file name cannot hold a null character");
    const int file = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0) fail_with_errno(source);
    const auto close_file = [](const int* opened) { close(*opened); };
    const std::unique_ptr<const int, decltype(close_file)> closer(&file, close_file);
    Bytes bytes;
    struct stat status {};
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode) && lseek(file, 0, SEEK_CUR) == 0) {
        load_regular(file, static_cast<std::size_t>(status.st_size), bytes, source);
    }
    load_rest(file, bytes, source);
    return bytes;
}

void check_unpacked_size(std::size_t unpacked, std::size_t packed, const std::string& kind, const Source& source) {
    if (unpacked <= limits::unpacked_bytes + limits::unpacked_ratio * packed) return;
    source.fail(nullptr, "the " + kind + " data unpack past the limit of " + std::to_string(limits::unpacked_bytes) +
                             " bytes plus " + std::to_string(limits::unpacked_ratio) +
                             " times their size; unpack the file first");
}

Inflater::Inflater(Frame frame) : stream_(std::make_unique<z_stream>()) {
    if (inflateInit2(stream_.get(), frame == gzip ? 16 + MAX_WBITS : -MAX_WBITS) != Z_OK) throw std::bad_alloc();
}

Inflater::~Inflater() { inflateEnd(stream_.get()); }

int Inflater::step(std::string_view& packed, Bytes& bytes, const Source& source) {
    bytes.make_room(least_room, source);
    const std::size_t offered = std::min(packed.size(), largest_step);
    const std::size_t room = std::min(bytes.room(), largest_step);
    stream_->next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));  // zlib only reads it
    stream_->avail_in = static_cast<uInt>(offered);
    stream_->next_out = reinterpret_cast<Bytef*>(bytes.end());
    stream_->avail_out = static_cast<uInt>(room);
    const int status = inflate(stream_.get(), Z_NO_FLUSH);
    packed.remove_prefix(offered - stream_->avail_in);
    bytes.advance(room - stream_->avail_out);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_STREAM_END) inflateReset(stream_.get());
    return status;
}

Bytes gunzip(std::string_view packed, const Source& source) {
    Inflater inflater(Inflater::gzip);
    Bytes bytes;
    for (std::string_view rest = packed;;) {
        const int status = inflater.step(rest, bytes, source);
        const std::size_t used = packed.size() - rest.size();
        check_unpacked_size(bytes.view().size(), used, "gzip", source);
        source.context.poll(static_cast<double>(used) / static_cast<double>(packed.size()));
        if (status == Z_STREAM_END && consists_of(rest, std::string_view("\0", 1))) return bytes;
        if (status != Z_OK && status != Z_STREAM_END) {
            source.fail(nullptr, status == Z_BUF_ERROR ? "the gzip data are cut off" : "the gzip data are damaged");
        }
    }
}

}  // namespace smith::detail
