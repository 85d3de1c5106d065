// A hash of 128 bits that tells data apart and finds damage. It is no defence against someone who seeks a collision.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace smith::detail {

struct Hash {
    std::uint64_t low = 0;
    std::uint64_t high = 0;

    /// A sum does not depend on the order of its terms, so each of them should cover its own place: see hash_of_rows.
    Hash& operator+=(const Hash& other) {
        low += other.low;
        high += other.high;
        return *this;
    }
    friend auto operator<=>(const Hash&, const Hash&) = default;

    /// 32 hexadecimal digits.
    [[nodiscard]] std::string text() const;
};

/// The hash of a stream of bytes, wherever it is cut. Files hold its values, so it must never change.
class Hasher {
public:
    void add(std::span<const std::byte> bytes);
    [[nodiscard]] Hash hash() const;

private:
    static constexpr std::size_t lane_count = 4;
    static constexpr std::size_t block_size = lane_count * sizeof(__uint128_t);

    void add_blocks(const std::byte* blocks, std::size_t count);

    std::array<__uint128_t, lane_count> lanes_ = {1, 2, 3, 4};
    std::array<std::byte, block_size> rest_{};
    std::uint64_t length_ = 0;
};

}  // namespace smith::detail
