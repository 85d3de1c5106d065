#include "base/hash.hpp"

#include <algorithm>
#include <cstring>

namespace smith::detail {
namespace {

/// One to one, so a change to a single block always shows in its lane. One round would let the top bit through.
__uint128_t scramble(__uint128_t x) {
    constexpr __uint128_t odd = __uint128_t{0x9E3779B97F4A7C15} << 64 | 0xF39CC0605CEDC835;  // 2^128 / golden ratio
    x *= odd;
    x ^= x >> 64;
    x *= odd;
    return x ^ x >> 64;
}

}  // namespace

std::string Hash::text() const {
    std::string digits;
    for (const std::uint64_t word : {high, low}) {
        for (int shift = 60; shift >= 0; shift -= 4) digits += "0123456789abcdef"[word >> shift & 15];
    }
    return digits;
}

void Hasher::add_blocks(const std::byte* blocks, std::size_t count) {
    auto lanes = lanes_;  // a copy can stay in registers
    for (std::size_t block = 0; block < count; ++block) {
        for (__uint128_t& lane : lanes) {
            __uint128_t word = 0;
            std::memcpy(&word, blocks, sizeof word);
            blocks += sizeof word;
            lane = scramble(lane ^ word);
        }
    }
    lanes_ = lanes;
}

void Hasher::add(std::span<const std::byte> bytes) {
    const std::size_t held = length_ % block_size;
    length_ += bytes.size();
    if (held != 0) {
        const std::size_t taken = std::min(block_size - held, bytes.size());
        std::copy_n(bytes.data(), taken, rest_.data() + held);
        if (held + taken < block_size) return;
        add_blocks(rest_.data(), 1);
        bytes = bytes.subspan(taken);
    }
    add_blocks(bytes.data(), bytes.size() / block_size);
    std::ranges::copy(bytes.last(bytes.size() % block_size), rest_.data());
}

Hash Hasher::hash() const {
    Hasher padded = *this;
    const std::array<std::byte, block_size> zeros{};
    padded.add(std::span(zeros).subspan(length_ % block_size));
    __uint128_t all = length_;
    for (const __uint128_t lane : padded.lanes_) all = scramble(scramble(all) ^ lane);
    return {static_cast<std::uint64_t>(all), static_cast<std::uint64_t>(all >> 64)};
}

}  // namespace smith::detail
