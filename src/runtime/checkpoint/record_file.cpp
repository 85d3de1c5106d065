#include "runtime/checkpoint/record_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "smith/error.hpp"
#include "system/durable.hpp"

namespace smith::detail {
namespace {

constexpr std::array<char, 8> record_magic = {'S', 'M', 'I', 'T', 'H', 'C', 'K', 'P'};
constexpr std::uint64_t record_format = 1;

constexpr std::size_t record_buffer_size = std::size_t{1} << 18;
/// Waiting for the disk cannot be interrupted, so it is done in parts of this size.
constexpr std::uint64_t bytes_between_syncs = std::uint64_t{1} << 28;

struct RecordHeader {
    std::array<char, 8> magic = record_magic;
    std::uint64_t format = record_format;
    Hash job;
    Hash key;
    std::uint64_t length = 0;
    Hash checksum;

    [[nodiscard]] Hash checksum_with(const Hasher& content) const {
        return hash_of(magic, format, job, key, length, content.hash());
    }
};
static_assert(sizeof(RecordHeader) == 72);

std::string cause_from_errno() { return std::generic_category().message(errno); }

}  // namespace

OpenFile::~OpenFile() {
    if (descriptor_ >= 0) close(descriptor_);
}

void fail_to_write_checkpoint(const std::string& path) {
    const std::string cause = cause_from_errno();
    throw ResourceError(path + ": cannot write the checkpoint: " + cause);
}

RecordWriter::RecordWriter(RecordAddress address, Context& context)
    : Archive(Direction::writing),
      address_(std::move(address)),
      context_(context),
      unfinished_path_(address_.path + std::string(unfinished_suffix)),
      file_(open(unfinished_path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
    if (file_.descriptor() < 0) fail_to_write_checkpoint(address_.path);
}

RecordWriter::~RecordWriter() { unlink(unfinished_path_.c_str()); }

void RecordWriter::transfer(std::span<std::byte> bytes) {
    while (!bytes.empty()) {
        const auto part = bytes.first(std::min(bytes.size(), record_buffer_size - buffer_.size()));
        buffer_.insert(buffer_.end(), part.begin(), part.end());
        bytes = bytes.subspan(part.size());
        if (buffer_.size() == record_buffer_size) write_buffer();
    }
}

void RecordWriter::write_buffer() {
    context_.poll();
    checksum_.add(buffer_);
    write_at(sizeof(RecordHeader) + length_, buffer_);
    length_ += buffer_.size();
    buffer_.clear();
    if (length_ % bytes_between_syncs == 0 && !sync_file(file_.descriptor())) fail_to_write_checkpoint(address_.path);
}

void RecordWriter::write_at(std::uint64_t offset, std::span<const std::byte> bytes) {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count =
            pwrite(file_.descriptor(), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0) fail_to_write_checkpoint(address_.path);
        done += static_cast<std::size_t>(count);
    }
}

void RecordWriter::commit() {
    write_buffer();
    RecordHeader header{.job = address_.job, .key = address_.key, .length = length_, .checksum = {}};
    header.checksum = header.checksum_with(checksum_);
    write_at(0, std::as_bytes(std::span(&header, 1)));
    if (!sync_file(file_.descriptor()) || std::rename(unfinished_path_.c_str(), address_.path.c_str()) != 0)
        fail_to_write_checkpoint(address_.path);
}

RecordReader::RecordReader(RecordAddress address, Context& context)
    : Archive(Direction::reading),
      address_(std::move(address)),
      context_(context),
      file_(open(address_.path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {  // a pipe of that name must not block
    check();
}

void RecordReader::check() {
    struct stat status {};
    if (file_.descriptor() < 0 || fstat(file_.descriptor(), &status) != 0)
        refuse("cannot be read: " + cause_from_errno());
    const auto size = static_cast<std::uint64_t>(status.st_size);
    RecordHeader header;
    if (!S_ISREG(status.st_mode) || size < sizeof header) refuse("is damaged: it has no header");
    read_at(0, std::as_writable_bytes(std::span(&header, 1)));
    if (header.magic != record_magic) refuse("is damaged, or was not written by smith");
    if (header.format == __builtin_bswap64(record_format)) refuse("was written on a machine of another byte order");
    if (header.format != record_format) {
        refuse("has format " + std::to_string(header.format) + ", but this release reads format " +
               std::to_string(record_format));
    }
    length_ = size - sizeof header;
    if (header.length != length_) refuse("is damaged: its length is wrong");
    Hasher content;
    while (buffered_ < length_) {
        fill_buffer();
        content.add(unread_);
    }
    if (header.checksum != header.checksum_with(content)) refuse("is damaged: its checksum is wrong");
    if (header.job != address_.job) refuse("belongs to another job: the command, the input or the options differ");
    if (header.key != address_.key) refuse("has the name of another record");
    buffered_ = 0;
    unread_ = {};
}

void RecordReader::transfer(std::span<std::byte> bytes) {
    while (!bytes.empty()) {
        if (unread_.empty()) fill_buffer();
        const std::size_t count = std::min(bytes.size(), unread_.size());
        std::copy_n(unread_.data(), count, bytes.data());
        unread_ = unread_.subspan(count);
        bytes = bytes.subspan(count);
    }
}

std::vector<std::byte> RecordReader::take_piece() {
    fill_buffer();
    unread_ = {};
    return buffer_;
}

void RecordReader::expect(double count, std::size_t bytes_each) {
    if (count > static_cast<double>(length_)) refuse("holds less than its step needs");
    context_.require_memory(count * static_cast<double>(bytes_each), "reading the checkpoint");
}

void RecordReader::require_end() const {
    if (buffered_ != length_ || !unread_.empty()) refuse("holds more than its step needs");
}

void RecordReader::fill_buffer() {
    if (buffered_ == length_) refuse("holds less than its step needs");
    context_.poll();
    buffer_.resize(std::min<std::uint64_t>(record_buffer_size, length_ - buffered_));
    read_at(sizeof(RecordHeader) + buffered_, buffer_);
    buffered_ += buffer_.size();
    unread_ = buffer_;
}

void RecordReader::read_at(std::uint64_t offset, std::span<std::byte> bytes) const {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count =
            pread(file_.descriptor(), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count < 0 && errno == EINTR) continue;
        if (count <= 0)
            refuse(count == 0 ? "was cut short while it was read" : "cannot be read: " + cause_from_errno());
        done += static_cast<std::size_t>(count);
    }
}

void RecordReader::refuse(const std::string& reason) const {
    throw InputError(address_.path + ": this checkpoint " + reason);
}

}  // namespace smith::detail
