// The file of one record of a checkpoint. docs/checkpoints.md has the format.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/checkpoint/archive.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// A record has this after its name until it is whole.
constexpr std::string_view unfinished_suffix = ".part";

struct RecordAddress {
    std::string path;
    Hash job;
    Hash key;
};

/// Closes a file descriptor, unless it is negative.
class OpenFile {
public:
    explicit OpenFile(int descriptor) : descriptor_(descriptor) {}
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile();

    [[nodiscard]] int descriptor() const { return descriptor_; }

private:
    int descriptor_;
};

/// ResourceError, with the cause that errno gives.
[[noreturn]] void fail_to_write_checkpoint(const std::string& path);

/// Nothing shows under the record's name until commit(). Throws ResourceError.
class RecordWriter final : public Archive {
public:
    RecordWriter(RecordAddress address, Context& context);
    ~RecordWriter();

    void commit();

private:
    void transfer(std::span<std::byte> bytes) override;
    void write_buffer();
    void write_at(std::uint64_t offset, std::span<const std::byte> bytes);

    RecordAddress address_;
    Context& context_;
    std::string unfinished_path_;
    std::vector<std::byte> buffer_;
    OpenFile file_;
    Hasher checksum_;
    std::uint64_t length_ = 0;
};

class RecordReader final : public Archive {
public:
    /// Checks the whole file. Throws InputError, naming it, unless it is the sound record of that address.
    RecordReader(RecordAddress address, Context& context);

    /// The next bytes as they are, for one who reads in no other way.
    std::vector<std::byte> take_piece();
    /// Throws InputError if a part was not read.
    void require_end() const;

private:
    void transfer(std::span<std::byte> bytes) override;
    void expect(double count, std::size_t bytes_each) override;
    void check();
    void fill_buffer();
    void read_at(std::uint64_t offset, std::span<std::byte> bytes) const;
    [[noreturn]] void refuse(const std::string& reason) const;

    RecordAddress address_;
    Context& context_;
    OpenFile file_;
    std::vector<std::byte> buffer_;
    std::span<const std::byte> unread_;
    std::uint64_t length_ = 0;
    std::uint64_t buffered_ = 0;
};

}  // namespace smith::detail
