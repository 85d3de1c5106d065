#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/source/bytes.hpp"
#include "io/source/source.hpp"

namespace smith::detail {

inline bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

/// The zip archive that is the source's text. Nothing is written to disk.
class ZipArchive {
public:
    struct Member {
        std::string name;
        std::uint64_t method = 0, checksum = 0, size = 0, packed_size = 0, offset = 0;
    };

    explicit ZipArchive(const Source& source);

    [[nodiscard]] const std::vector<Member>& members() const { return members_; }
    [[nodiscard]] bool has(std::string_view name) const;
    /// Fails if the member is missing or damaged, or if all that has been unpacked passes the limit.
    Bytes unpack(std::string_view name);

private:
    const Source& source_;
    std::string_view archive_;
    std::vector<Member> members_;
    std::size_t unpacked_ = 0;
};

}  // namespace smith::detail
