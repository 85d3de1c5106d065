// Getting a file's bytes into memory.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>

#include "io/source/source.hpp"

struct z_stream_s;

namespace smith::detail {

/// A buffer that grows without being cleared or, where the system can remap pages, copied.
class Bytes {
public:
    [[nodiscard]] std::string_view view() const { return {data_.get(), size_}; }
    [[nodiscard]] std::size_t room() const { return capacity_ - size_; }
    char* end() { return data_.get() + size_; }

    /// Makes room() at least `wanted`, within the source's memory limit.
    void make_room(std::size_t wanted, const Source& source);
    /// Takes in `count` bytes written at end().
    void advance(std::size_t count) { size_ += count; }

private:
    struct Free {
        void operator()(char* data) const { std::free(data); }
    };
    std::unique_ptr<char, Free> data_;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

/// All of a file, or of standard input for "-".
Bytes load_file(const std::string& path, const Source& source);

/// Fails if so few packed bytes have given so many. `kind` names the compression.
void check_unpacked_size(std::size_t unpacked, std::size_t packed, const std::string& kind, const Source& source);

/// zlib's unpacking of one stream, a piece at a time.
class Inflater {
public:
    enum Frame { raw, gzip };

    explicit Inflater(Frame frame);
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;
    ~Inflater();

    /// Removes some of the packed bytes, adds what they give, and returns zlib's status. After the end of a stream,
    /// another may follow.
    int step(std::string_view& packed, Bytes& bytes, const Source& source);

private:
    std::unique_ptr<z_stream_s> stream_;
};

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }
Bytes gunzip(std::string_view packed, const Source& source);

}  // namespace smith::detail
