#pragma once

namespace smith::detail {
class Transport;
}

namespace smith::cli {

/// The whole command; returns its exit status. It takes over the process's signals and the allocators of GMP and
/// FLINT, so the process should end afterwards.
int run(int argc, char** argv);
/// The same on every rank, under a ProcessGuard. The first alone reads and writes files, and has the status.
int run_on_ranks(int argc, char** argv, detail::Transport& transport);

}  // namespace smith::cli
