// Words and integers as bytes, on their way to another rank of the same kind of machine.
#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

#include "smith/integer.hpp"

namespace smith::detail {

class Message {
public:
    template <class T>
    void put(const T* values, std::size_t count) {
        static_assert(std::is_trivially_copyable_v<T>);
        const auto* first = reinterpret_cast<const std::byte*>(values);
        bytes_.insert(bytes_.end(), first, first + count * sizeof(T));
    }
    void put(const Integer* values, std::size_t count);

    [[nodiscard]] std::span<const std::byte> bytes() const { return bytes_; }

private:
    std::vector<std::byte> bytes_;
};

/// Reads a message in the order in which it was put.
class Received {
public:
    explicit Received(std::span<const std::byte> bytes) : rest_(bytes) {}

    template <class T>
    void take(T* values, std::size_t count) {
        static_assert(std::is_trivially_copyable_v<T>);
        if (count != 0) std::memcpy(values, next(count * sizeof(T)), count * sizeof(T));
    }
    void take(Integer* values, std::size_t count);

    [[nodiscard]] std::span<const std::byte> rest() const { return rest_; }

private:
    const std::byte* next(std::size_t size);

    std::span<const std::byte> rest_;
};

/// Ranks that should have taken the same step have not.
[[noreturn]] void throw_out_of_step();

}  // namespace smith::detail
