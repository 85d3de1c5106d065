#include "watch.hpp"

#include <chrono>
#include <cstdlib>
#include <optional>
#include <utility>

#include "process.hpp"

namespace smith::cli {
namespace {

std::atomic<Ending> own_ending = Ending::none;

std::optional<Ending> receive_ending(MPI_Comm ranks) {
    int has_one = 0;
    MPI_Status status{};
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, ranks, &has_one, &status);
    return has_one != 0 ? std::optional(static_cast<Ending>(status.MPI_TAG)) : std::nullopt;
}

/// The tag is the whole message.
void send_ending(Ending ending, int target, MPI_Comm ranks) {
    MPI_Send(nullptr, 0, MPI_BYTE, target, static_cast<int>(ending), ranks);
}

}  // namespace

Watch::Watch(MPI_Comm ranks) {
    MPI_Comm_dup(ranks, &ranks_);
    thread_ = std::thread([this] { keep(); });
    report_endings_to(&own_ending);
}

Watch::~Watch() {
    report_endings_to(nullptr);
    is_over_ = true;
    thread_.join();
    MPI_Comm_free(&ranks_);
}

void Watch::keep() const {
    constexpr std::chrono::milliseconds interval{10};
    int count = 0;
    int index = 0;
    MPI_Comm_size(ranks_, &count);
    MPI_Comm_rank(ranks_, &index);
    for (bool has_reported = false; !is_over_; std::this_thread::sleep_for(interval)) {
        std::optional<Ending> ending = receive_ending(ranks_);
        if (const Ending own = own_ending; own != Ending::none) {
            if (index == 0) ending = own;
            if (index != 0 && !std::exchange(has_reported, true)) send_ending(own, 0, ranks_);
        }
        if (!ending) continue;
        if (index == 0) {
            announce(*ending);
            for (int r = 1; r < count; ++r) send_ending(*ending, r, ranks_);
        }
        std::_Exit(static_cast<int>(status_of(*ending)));
    }
}

}  // namespace smith::cli
