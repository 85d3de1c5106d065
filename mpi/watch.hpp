#pragma once

#include <mpi.h>

#include <atomic>
#include <thread>

namespace smith::cli {

/// Ctrl-C, and a failed allocation in a library, end a process without an exception. While this lives, a thread reports
/// such an ending to the first rank, which writes the one message and ends all ranks with the same status.
///
/// It needs MPI_THREAD_MULTIPLE. All ranks make and end it together.
class Watch {
public:
    explicit Watch(MPI_Comm ranks);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

private:
    void keep() const;

    MPI_Comm ranks_ = MPI_COMM_NULL;
    std::atomic<bool> is_over_ = false;
    std::thread thread_;
};

}  // namespace smith::cli
