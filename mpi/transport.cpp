#include "transport.hpp"

#include <algorithm>
#include <chrono>
#include <thread>

#include "smith/error.hpp"

namespace smith::detail {
namespace {

constexpr int alarm_tag = 1;

/// MPI's own wait spins, which takes the processor from the rank that is awaited if they share one.
void wait_patiently(MPI_Request& request) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds spin{20};
    constexpr std::chrono::microseconds nap{200};
    const Clock::time_point start = Clock::now();
    for (int is_done = 0; MPI_Test(&request, &is_done, MPI_STATUS_IGNORE), is_done == 0;) {
        if (Clock::now() - start > spin) {
            std::this_thread::sleep_for(nap);
        } else {
            std::this_thread::yield();
        }
    }
}

}  // namespace

void MpiTransport::Layout::assign(Starts given) {
    for (std::size_t r = 0; r < sizes.size(); ++r) {
        starts[r] = static_cast<int>(given[r]);
        sizes[r] = static_cast<int>(given[r + 1] - given[r]);
    }
}

MpiTransport::MpiTransport(MPI_Comm ranks) {
    int is_started = 0;
    MPI_Initialized(&is_started);
    if (is_started == 0) throw InputError("MPI has not been initialised");
    if (ranks == MPI_COMM_NULL) throw InputError("this process is not in the communicator");
    MPI_Comm_size(ranks, &count_);
    MPI_Comm_rank(ranks, &index_);
    in_ = out_ = {std::vector<int>(count()), std::vector<int>(count())};
    alarms_.assign(count(), MPI_REQUEST_NULL);
    MPI_Comm_dup(ranks, &ranks_);
    MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
}

MpiTransport::~MpiTransport() {
    MPI_Waitall(count_, alarms_.data(), MPI_STATUSES_IGNORE);
    MPI_Comm_free(&ranks_);
}

void MpiTransport::meet(std::byte* answers, std::size_t size) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(MPI_IN_PLACE, 0, MPI_BYTE, answers, static_cast<int>(size), MPI_BYTE, ranks_, &request);
    wait_patiently(request);
}

void MpiTransport::gather(std::byte* pieces, Starts starts) {
    in_.assign(starts);
    const auto total = static_cast<int>(starts.back());
    const auto only_sender = std::ranges::find(in_.sizes, total);
    if (only_sender != in_.sizes.end()) {
        MPI_Bcast(pieces, total, MPI_BYTE, static_cast<int>(only_sender - in_.sizes.begin()), ranks_);
    } else {
        MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, pieces, in_.sizes.data(), in_.starts.data(), MPI_BYTE, ranks_);
    }
}

void MpiTransport::exchange(const std::byte* out, Starts out_starts, std::byte* in, Starts in_starts) {
    out_.assign(out_starts);
    in_.assign(in_starts);
    MPI_Alltoallv(out, out_.sizes.data(), out_.starts.data(), MPI_BYTE, in, in_.sizes.data(), in_.starts.data(),
                  MPI_BYTE, ranks_);
}

void MpiTransport::send_alarms() {
    for (int r = 0; r < count_; ++r) {
        if (r != index_) MPI_Isend(nullptr, 0, MPI_BYTE, r, alarm_tag, ranks_, &alarms_[static_cast<std::size_t>(r)]);
    }
}

bool MpiTransport::has_alarm() {
    int has_one = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, alarm_tag, ranks_, &has_one, MPI_STATUS_IGNORE);
    return has_one != 0;
}

void MpiTransport::take_alarm(std::size_t sender) {
    MPI_Recv(nullptr, 0, MPI_BYTE, static_cast<int>(sender), alarm_tag, ranks_, MPI_STATUS_IGNORE);
}

}  // namespace smith::detail
