// What Linux's control groups, of version 1 or 2, allow this process. Elsewhere there are no limits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace smith::detail {

/// The tightest limits of the process's groups and of their ancestors.
struct CgroupLimits {
    std::size_t bytes = SIZE_MAX;
    /// The quota of processor time, rounded up to whole processors.
    std::size_t processors = SIZE_MAX;
};

/// Reads /proc and the groups' files below `root`, which is empty but in tests.
CgroupLimits read_cgroup_limits(const std::string& root);

/// The same for this machine, read once.
CgroupLimits cgroup_limits();

}  // namespace smith::detail
