#include "system/cgroup.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <utility>

namespace smith::detail {
namespace {

using BytesAndProcessors = std::pair<std::size_t, std::size_t>;
constexpr std::size_t unlimited = SIZE_MAX;

/// The limits on a machine with these mounts, groups and files.
BytesAndProcessors limits_with(const std::string& mounts, const std::string& groups,
                               std::map<std::string, std::string> files) {
    const std::filesystem::path root = ::testing::TempDir() + "smith-cgroup-" + std::to_string(getpid());
    files["proc/self/mountinfo"] = "22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n" + mounts;
    files["proc/self/cgroup"] = groups;
    for (const auto& [name, text] : files) {
        std::filesystem::create_directories((root / name).parent_path());
        std::ofstream(root / name) << text;
    }
    const CgroupLimits limits = read_cgroup_limits(root);
    std::filesystem::remove_all(root);
    return {limits.bytes, limits.processors};
}

constexpr const char* unified_mount = "30 22 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";

TEST(Cgroup, Version2TakesTheTightestAncestorOfAPathWithColons) {
    EXPECT_EQ(limits_with(unified_mount, "0::/pods/pod:cri:1/job\n",
                          {{"cg/pods/memory.max", "9000\n"},
                           {"cg/pods/cpu.max", "250000 100000\n"},
                           {"cg/pods/pod:cri:1/memory.max", "5000\n"},
                           {"cg/pods/pod:cri:1/cpu.max", "400000 50000\n"},
                           {"cg/pods/pod:cri:1/job/memory.max", "max\n"},
                           {"cg/pods/pod:cri:1/job/cpu.max", "max 100000\n"},
                           {"cg/other/memory.max", "1\n"}}),
              BytesAndProcessors(5000, 3));
}

TEST(Cgroup, Version1FindsEachControllerWhereItIsMounted) {
    EXPECT_EQ(limits_with("31 22 0:27 / /my\\040groups/both rw - cgroup cgroup rw,cpu,cpuacct\n"
                          "32 22 0:28 / /memory rw - cgroup cgroup rw,memory\n"
                          "33 22 0:29 / /cpuset rw - cgroup cgroup rw,cpuset\n",
                          "5:cpuset:/tight\n4:memory:/a:b\n3:cpu,cpuacct:/c:memory:d\n0::/\n",
                          {{"my groups/both/cpu.cfs_quota_us", "-1\n"},
                           {"my groups/both/cpu.cfs_period_us", "100000\n"},
                           {"my groups/both/c:memory:d/cpu.cfs_quota_us", "200000\n"},
                           {"my groups/both/c:memory:d/cpu.cfs_period_us", "100000\n"},
                           {"my groups/both/tight/cpu.cfs_quota_us", "1000\n"},
                           {"my groups/both/tight/cpu.cfs_period_us", "100000\n"},
                           {"memory/memory.limit_in_bytes", "9223372036854771712\n"},
                           {"memory/a:b/memory.limit_in_bytes", "7000\n"}}),
              BytesAndProcessors(7000, 2));
}

TEST(Cgroup, AContainerSeesItsOwnGroupAtTheMount) {
    const std::map<std::string, std::string> files{
        {"cg/memory.max", "8000\n"}, {"cg/cpu.max", "5000 100000\n"}, {"cg/inner/memory.max", "6000\n"}};
    const std::string own_group = "30 22 0:26 /docker/abc /cg ro - cgroup2 cgroup2 rw\n";
    EXPECT_EQ(limits_with(unified_mount, "0::/\n", files), BytesAndProcessors(8000, 1));
    EXPECT_EQ(limits_with(own_group, "0::/docker/abc\n", files), BytesAndProcessors(8000, 1));
    EXPECT_EQ(limits_with(own_group, "0::/docker/abc/inner\n", files), BytesAndProcessors(6000, 1));
}

TEST(Cgroup, WhatCannotBeReadIsNoLimit) {
    EXPECT_EQ(limits_with("", "", {}), BytesAndProcessors(unlimited, unlimited));
    EXPECT_EQ(limits_with(unified_mount, "nonsense\n0::/gone\n", {{"cg/cpu.max", "5 0\n"}, {"cg/memory.max", ""}}),
              BytesAndProcessors(unlimited, unlimited));
}

}  // namespace
}  // namespace smith::detail
