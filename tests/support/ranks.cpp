#include "support/ranks.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <barrier>
#include <thread>
#include <vector>

namespace smith::testing {
namespace {

struct Board {
    struct Offer {
        const std::byte* bytes = nullptr;
        detail::Transport::Starts starts;
    };
    explicit Board(std::size_t count) : offers(count), alarms(count), barrier(static_cast<std::ptrdiff_t>(count)) {}

    std::vector<Offer> offers;
    std::vector<std::atomic<int>> alarms;
    std::barrier<> barrier;
    std::function<void()> on_meeting;
    std::size_t most_bytes = 0;
};

class ThreadTransport final : public detail::Transport {
public:
    ThreadTransport(Board& board, std::size_t index) : board_(board), index_(index) {}

    [[nodiscard]] std::size_t most_bytes() const override { return board_.most_bytes; }
    [[nodiscard]] std::size_t count() const override { return board_.offers.size(); }
    [[nodiscard]] std::size_t index() const override { return index_; }

    void meet(std::byte* answers, std::size_t size) override {
        if (index_ == 0 && board_.on_meeting) board_.on_meeting();
        std::vector<std::size_t> starts(count() + 1);
        for (std::size_t r = 0; r < starts.size(); ++r) starts[r] = r * size;
        gather(answers, starts);
    }
    void gather(std::byte* pieces, Starts starts) override { transfer({pieces, starts}, pieces, starts, true); }
    void exchange(const std::byte* out, Starts out_starts, std::byte* in, Starts in_starts) override {
        transfer({out, out_starts}, in, in_starts, false);
    }

    void send_alarms() override {
        for (std::size_t r = 0; r < count(); ++r) board_.alarms[r] += r == index_ ? 0 : 1;
    }
    [[nodiscard]] bool has_alarm() override { return board_.alarms[index_] != 0; }
    void take_alarm(std::size_t /*sender*/) override { EXPECT_GT(board_.alarms[index_]--, 0); }

private:
    void transfer(Board::Offer own, std::byte* in, Starts in_starts, bool is_gather) {
        EXPECT_LE(std::max(own.starts.back(), in_starts.back()), most_bytes());
        board_.offers[index_] = own;
        board_.barrier.arrive_and_wait();
        for (std::size_t r = 0; r < count(); ++r) {
            if (is_gather && r == index_) continue;
            const Board::Offer& offer = board_.offers[r];
            const std::size_t piece = is_gather ? r : index_;
            const std::size_t size = in_starts[r + 1] - in_starts[r];
            ASSERT_EQ(offer.starts[piece + 1] - offer.starts[piece], size);
            std::copy_n(offer.bytes + offer.starts[piece], size, in + in_starts[r]);
        }
        board_.barrier.arrive_and_wait();
    }

    Board& board_;
    std::size_t index_;
};

}  // namespace

void on_ranks(std::size_t count, const std::function<void(detail::Transport&)>& body,
              const std::function<void()>& on_meeting, std::size_t most_bytes) {
    Board board(count);
    board.on_meeting = on_meeting;
    board.most_bytes = most_bytes;
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (std::size_t r = 0; r < count; ++r) {
        threads.emplace_back([&, r] {
            ThreadTransport transport(board, r);
            try {
                body(transport);
            } catch (const std::exception& error) {
                ADD_FAILURE() << "rank " << r << " of " << count << ": " << error.what();
            }
        });
    }
    for (std::thread& thread : threads) thread.join();
    for (const std::atomic<int>& alarms : board.alarms) EXPECT_EQ(alarms, 0);
}

}  // namespace smith::testing
