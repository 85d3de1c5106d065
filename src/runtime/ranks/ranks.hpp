// Several processes that run the same call side by side. docs/mpi.md explains how they share it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <vector>

#include "runtime/ranks/message.hpp"

namespace smith::detail {

/// Moves bytes between the ranks: MPI, or threads in the tests. No call fails.
class Transport {
public:
    /// Where the piece of each rank starts, and then where the last ends.
    using Starts = std::span<const std::size_t>;

    /// No buffer is longer, as MPI counts bytes in an int.
    [[nodiscard]] virtual std::size_t most_bytes() const { return INT32_MAX; }
    [[nodiscard]] virtual std::size_t count() const = 0;
    [[nodiscard]] virtual std::size_t index() const = 0;

    // These three are made by all ranks.

    /// As gather(), for short pieces of one size. Only here may a rank have to wait for long.
    virtual void meet(std::byte* answers, std::size_t size) = 0;
    /// Each rank has written its own piece, and gets the others.
    virtual void gather(std::byte* pieces, Starts starts) = 0;
    /// Piece r of `out` goes to rank r, and piece r of `in` comes from it.
    virtual void exchange(const std::byte* out, Starts out_starts, std::byte* in, Starts in_starts) = 0;

    // These three are made by one rank alone.

    /// Tells all others, without waiting for them.
    virtual void send_alarms() = 0;
    [[nodiscard]] virtual bool has_alarm() = 0;
    /// That rank has sent one.
    virtual void take_alarm(std::size_t sender) = 0;

protected:
    ~Transport() = default;
};

/// Every rank makes the same calls in the same order, on the thread of the library call and outside parallel loops.
///
/// Each transfer starts with a roll call. A rank that has failed answers the next roll call with that, and so no
/// transfer is ever left half done.
class Ranks {
public:
    explicit Ranks(Transport& transport);

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::size_t index() const { return index_; }
    [[nodiscard]] bool is_first() const { return index_ == 0; }

    // What these two return holds until the next call.

    /// The message of each rank.
    std::vector<Received> gather(const Message& own);
    /// Sends messages[r] to rank r, and returns what each rank has sent to this one.
    std::vector<Received> exchange(std::vector<Message> messages);

    /// Overwrites the bytes with as many of the first rank.
    void broadcast(std::span<std::byte> bytes);
    /// The value that the first rank has.
    template <class T>
    T from_first(T value) {
        static_assert(std::is_trivially_copyable_v<T>);
        broadcast(std::as_writable_bytes(std::span(&value, 1)));
        return value;
    }

    /// Runs the body. If that throws on any rank, then this throws on all of them: where the failure began its own
    /// exception, and elsewhere one of the same class and message. Of several failures the lowest rank's counts.
    void run(const std::function<void()>& body);

    /// Leaves the body if another rank has failed. For long work between transfers; it does not wait.
    void watch() {
        if (transport_.has_alarm()) throw Abandoned();
    }

    /// Whether the first rank, which alone touches the files, has a checkpoint.
    bool has_checkpoint = false;
    /// Is told of a risk that only running on several ranks brings.
    std::function<void(const char*)> on_warning;

    /// Of this rank. A roll call counts as a transfer.
    struct Traffic {
        std::uint64_t transfers = 0;
        std::uint64_t bytes_received = 0;
    };
    [[nodiscard]] const Traffic& traffic() const { return traffic_; }

private:
    struct Abandoned {};
    enum class Step : std::uint64_t { gathering, broadcasting, exchanging, ready, finished, failed, abandoned };
    struct Answer {
        Step step;
        std::uint64_t size;
    };

    void call_roll(Step step, std::size_t size);
    /// Leaves the body unless all ranks are at this step.
    void meet(Step step, std::size_t size = 0);
    [[noreturn]] void share_failure(const std::exception_ptr& own);
    /// Transport::gather of the pieces between starts_, in as many transfers as their length takes.
    void gather_in_windows(std::byte* bytes);
    void count_traffic();
    void make_room(std::size_t size);
    std::vector<Received> pieces(const std::byte* bytes);

    Transport& transport_;
    std::size_t count_, index_;
    std::vector<Answer> answers_;
    /// Whether the last roll call showed a failure, which ends all transfers but that of its message.
    bool has_failed_ = false;
    std::vector<std::size_t> answer_starts_, starts_, window_starts_;
    /// The same size on every rank, so that all of them know when one has to allocate.
    std::vector<std::byte> gathered_;
    std::vector<std::byte> exchanged_;
    Traffic traffic_;
};

}  // namespace smith::detail
