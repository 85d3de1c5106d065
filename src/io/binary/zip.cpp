// The directory is read here, as PKWARE's APPNOTE lays it out, and zlib unpacks the members. minizip 1.1, which Debian
// has, ignores the sizes of Zip64 on 64-bit systems, and NumPy writes those from 2 GB on.
#include "io/binary/zip.hpp"

#include <zlib.h>

#include <algorithm>
#include <cstring>

#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// A field that has all its bits set has its value in a record of Zip64.
constexpr std::uint64_t zip64_mark = 0xFFFFFFFF;

[[noreturn]] void refuse_damaged_zip(const Source& source) {
    source.fail(nullptr, "the zip archive is cut off or damaged");
}

/// Reads little-endian fields one after another, and never past the end.
class ZipFields {
public:
    ZipFields(std::string_view bytes, std::uint64_t offset, const Source& source) : rest_(bytes), source_(source) {
        bytes_of(offset);
    }

    [[nodiscard]] std::size_t left() const { return rest_.size(); }
    std::string_view bytes_of(std::uint64_t count) {
        if (count > rest_.size()) refuse_damaged_zip(source_);
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }
    std::uint64_t number_of(std::size_t count) {
        const std::string_view digits = bytes_of(count);
        std::uint64_t value = 0;
        for (std::size_t i = count; i-- > 0;) value = value << 8 | static_cast<unsigned char>(digits[i]);
        return value;
    }
    /// The signature of a record, and then so many bytes of no interest.
    void begin(std::string_view signature, std::size_t skipped) {
        if (bytes_of(signature.size()) != signature) refuse_damaged_zip(source_);
        bytes_of(skipped);
    }

private:
    std::string_view rest_;
    const Source& source_;
};

struct ZipDirectory {
    std::uint64_t members = 0;
    std::uint64_t offset = 0;
};

ZipDirectory find_zip_directory(std::string_view archive, const Source& source) {
    constexpr std::size_t locator_size = 20;
    const std::size_t end = archive.rfind("PK\x05\x06");
    const bool is_zip64 =
        end != std::string_view::npos && end >= locator_size && archive.substr(end - locator_size, 4) == "PK\x06\x07";
    ZipFields record(archive, is_zip64 ? ZipFields(archive, end - locator_size + 8, source).number_of(8) : end, source);
    record.begin(is_zip64 ? "PK\x06\x06" : "PK\x05\x06", is_zip64 ? 28 : 6);
    const std::uint64_t members = record.number_of(is_zip64 ? 8 : 2);
    record.bytes_of(is_zip64 ? 8 : 4);
    return {members, record.number_of(is_zip64 ? 8 : 4)};
}

ZipArchive::Member take_zip_member(ZipFields& directory, const Source& source) {
    ZipArchive::Member member;
    directory.begin("PK\x01\x02", 4);
    if ((directory.number_of(2) & 1) != 0) source.fail(nullptr, "the zip archive is encrypted");
    member.method = directory.number_of(2);
    directory.bytes_of(4);
    member.checksum = directory.number_of(4);
    member.packed_size = directory.number_of(4);
    member.size = directory.number_of(4);
    const std::uint64_t name_length = directory.number_of(2);
    const std::uint64_t extra_length = directory.number_of(2);
    const std::uint64_t comment_length = directory.number_of(2);
    directory.bytes_of(8);
    member.offset = directory.number_of(4);
    member.name = directory.bytes_of(name_length);
    for (ZipFields extras(directory.bytes_of(extra_length), 0, source); extras.left() >= 4;) {
        const bool is_zip64 = extras.number_of(2) == 1;
        ZipFields extra(extras.bytes_of(extras.number_of(2)), 0, source);
        for (std::uint64_t* field : {&member.size, &member.packed_size, &member.offset}) {
            if (is_zip64 && *field == zip64_mark) *field = extra.number_of(8);
        }
    }
    directory.bytes_of(comment_length);
    return member;
}

}  // namespace

ZipArchive::ZipArchive(const Source& source) : source_(source), archive_(source.text) {
    const ZipDirectory found = find_zip_directory(archive_, source);
    if (found.members > limits::archive_members) {
        source.fail(nullptr,
                    "the zip archive has more members than the limit of " + std::to_string(limits::archive_members));
    }
    ZipFields directory(archive_, found.offset, source);
    while (members_.size() < found.members) {
        Member member = take_zip_member(directory, source);
        if (has(member.name)) source.fail(nullptr, "the zip archive has two members named " + excerpt(member.name));
        members_.push_back(std::move(member));
        source.context.poll();
    }
    if (directory.bytes_of(4) == "PK\x01\x02") refuse_damaged_zip(source);
}

bool ZipArchive::has(std::string_view name) const {
    return std::any_of(members_.begin(), members_.end(), [&](const Member& member) { return member.name == name; });
}

Bytes ZipArchive::unpack(std::string_view name) {
    const auto member =
        std::find_if(members_.begin(), members_.end(), [&](const Member& other) { return other.name == name; });
    if (member == members_.end()) source_.fail(nullptr, "the zip archive lacks " + excerpt(name));
    if (member->method != 0 && member->method != Z_DEFLATED) {
        source_.fail(nullptr, excerpt(name) + " is packed by a method other than deflate");
    }
    // No more than the stated size is ever unpacked, so a bomb is refused before it is.
    unpacked_ += std::min<std::uint64_t>(member->size, SIZE_MAX / 2);
    check_unpacked_size(unpacked_, archive_.size(), "zip", source_);
    ZipFields local(archive_, member->offset, source_);
    local.begin("PK\x03\x04", 22);
    const std::uint64_t name_length = local.number_of(2);
    local.bytes_of(name_length + local.number_of(2));
    std::string_view packed = local.bytes_of(member->packed_size);
    Inflater inflater(Inflater::raw);
    Bytes bytes;
    uLong checksum = 0;
    for (int status = Z_OK; status != Z_STREAM_END; source_.context.poll()) {
        const std::size_t done = bytes.view().size();
        if (member->method == Z_DEFLATED) {
            status = inflater.step(packed, bytes, source_);
        } else {
            constexpr std::size_t step = std::size_t{1} << 24;
            const std::size_t count = std::min(step, packed.size());
            bytes.make_room(packed.size() + 1, source_);
            std::memcpy(bytes.end(), packed.data(), count);
            bytes.advance(count);
            packed.remove_prefix(count);
            status = packed.empty() ? Z_STREAM_END : Z_OK;
        }
        if ((status != Z_OK && status != Z_STREAM_END) || bytes.view().size() > member->size)
            refuse_damaged_zip(source_);
        checksum =
            crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.view().data()) + done, bytes.view().size() - done);
    }
    if (checksum != member->checksum || bytes.view().size() != member->size) refuse_damaged_zip(source_);
    return bytes;
}

}  // namespace smith::detail
