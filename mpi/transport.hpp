#pragma once

#include <mpi.h>

#include <vector>

#include "runtime/ranks/ranks.hpp"

namespace smith::detail {

/// On a copy of the communicator, so that no message meets the caller's. An error of MPI itself ends the job.
class MpiTransport final : public Transport {
public:
    explicit MpiTransport(MPI_Comm ranks);
    MpiTransport(const MpiTransport&) = delete;
    MpiTransport& operator=(const MpiTransport&) = delete;
    ~MpiTransport();

    [[nodiscard]] std::size_t count() const override { return static_cast<std::size_t>(count_); }
    [[nodiscard]] std::size_t index() const override { return static_cast<std::size_t>(index_); }

    void meet(std::byte* answers, std::size_t size) override;
    void gather(std::byte* pieces, Starts starts) override;
    void exchange(const std::byte* out, Starts out_starts, std::byte* in, Starts in_starts) override;

    void send_alarms() override;
    [[nodiscard]] bool has_alarm() override;
    void take_alarm(std::size_t sender) override;

private:
    /// The same as Starts, in MPI's terms.
    struct Layout {
        std::vector<int> sizes, starts;

        void assign(Starts given);
    };

    MPI_Comm ranks_ = MPI_COMM_NULL;
    int count_ = 0;
    int index_ = 0;
    Layout in_, out_;
    std::vector<MPI_Request> alarms_;
};

}  // namespace smith::detail
