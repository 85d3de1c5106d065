// The memory that a call holds. It is counted and not measured, so every run makes the same choices from it.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <utility>

namespace smith::detail {

using Ledger = std::atomic<std::int64_t>;

/// Bytes that count until this goes. It belongs beside the data, so a copy counts again. Its ledger must outlive it.
class Reservation {
public:
    Reservation() = default;
    Reservation(Ledger& ledger, double bytes) : ledger_(&ledger) { resize(bytes); }
    Reservation(const Reservation& other) : ledger_(other.ledger_) { resize(other.bytes()); }
    Reservation(Reservation&& other) noexcept : ledger_(other.ledger_), bytes_(std::exchange(other.bytes_, 0)) {}
    Reservation& operator=(Reservation other) noexcept {
        std::swap(ledger_, other.ledger_);
        std::swap(bytes_, other.bytes_);
        return *this;
    }
    ~Reservation() { resize(0); }

    [[nodiscard]] double bytes() const { return static_cast<double>(bytes_); }

    /// Never refuses.
    void resize(double bytes) {
        constexpr double past_any_memory = 0x1p55;
        const auto count = static_cast<std::int64_t>(std::min(bytes, past_any_memory));
        if (ledger_ != nullptr && count != bytes_) *ledger_ += count - std::exchange(bytes_, count);
    }

private:
    Ledger* ledger_ = nullptr;
    std::int64_t bytes_ = 0;
};

}  // namespace smith::detail
