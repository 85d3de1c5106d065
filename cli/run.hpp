#pragma once

namespace smith::cli {

/// The whole command; returns its exit status. It takes over the process's signals and the allocators of GMP and
/// FLINT, so the process should end afterwards.
int run(int argc, char** argv);

}  // namespace smith::cli
