#include "system/cgroup.hpp"

#include <algorithm>
#include <atomic>
#include <charconv>
#include <fstream>
#include <optional>
#include <sstream>
#include <string_view>
#include <vector>

namespace smith::detail {
namespace {

struct CgroupMount {
    bool is_unified = false;
    std::string controllers;
    /// The group that appears at `folder`. A container often sees its own group alone.
    std::string top;
    std::string folder;
};

bool lists_controller(const std::string& list, const std::string& name) {
    return ("," + list + ",").find("," + name + ",") != std::string::npos;
}

/// mountinfo spells white space and the backslash as a backslash and three octal digits.
std::string unescaped_path(std::string path) {
    constexpr std::size_t digits = 3;
    for (std::size_t at = path.find('\\'); at < path.size() && at + digits < path.size();
         at = path.find('\\', at + 1)) {
        int code = 0;
        std::from_chars(&path[at + 1], &path[at + 1] + digits, code, 8);
        path.replace(at, digits + 1, 1, static_cast<char>(code));
    }
    return path == "/" ? "" : path;
}

/// A line is "id parent device top folder options... - type source controllers".
std::vector<CgroupMount> cgroup_mounts(const std::string& root) {
    std::vector<CgroupMount> mounts;
    std::ifstream table(root + "/proc/self/mountinfo");
    for (std::string line; std::getline(table, line);) {
        const std::size_t dash = line.find(" - cgroup");
        if (dash == std::string::npos) continue;
        std::string skipped;
        std::string top;
        std::string folder;
        std::istringstream(line) >> skipped >> skipped >> skipped >> top >> folder;
        mounts.push_back({std::string_view(line).substr(dash).starts_with(" - cgroup2 "),
                          line.substr(line.rfind(' ') + 1), unescaped_path(top), root + unescaped_path(folder)});
    }
    return mounts;
}

/// The field of a file, counted from 0. Empty for "max" and -1, which mean no limit, and for a missing file.
std::optional<std::size_t> limit_in_file(const std::string& path, int field = 0) {
    std::ifstream file(path);
    std::string text;
    for (int i = 0; i <= field; ++i) {
        if (!(file >> text)) return {};
    }
    std::size_t value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) return {};
    return value;
}

void tighten_by_group(CgroupLimits& limits, const std::string& folder, bool is_unified) {
    const auto bytes = limit_in_file(folder + (is_unified ? "/memory.max" : "/memory.limit_in_bytes"));
    if (bytes) limits.bytes = std::min(limits.bytes, *bytes);
    const auto quota = limit_in_file(folder + (is_unified ? "/cpu.max" : "/cpu.cfs_quota_us"));
    if (!quota || *quota == 0) return;
    const auto period =
        is_unified ? limit_in_file(folder + "/cpu.max", 1) : limit_in_file(folder + "/cpu.cfs_period_us");
    if (period && *period != 0) limits.processors = std::min(limits.processors, (*quota + *period - 1) / *period);
}

void tighten_by_ancestry(CgroupLimits& limits, const CgroupMount& mount, const std::string& group) {
    const bool is_visible = (group + "/").starts_with(mount.top + "/") && !(group + "/").starts_with("/../");
    std::string below = is_visible && group != "/" ? group.substr(mount.top.size()) : "";
    while (true) {
        tighten_by_group(limits, mount.folder + below, mount.is_unified);
        const std::size_t slash = below.rfind('/');
        if (slash == std::string::npos) return;
        below.resize(slash);
    }
}

}  // namespace

CgroupLimits read_cgroup_limits(const std::string& root) {
    CgroupLimits limits;
    const std::vector<CgroupMount> mounts = cgroup_mounts(root);
    std::ifstream groups(root + "/proc/self/cgroup");
    // A line is "id:controllers:group", and the group may hold further colons.
    for (std::string line; std::getline(groups, line);) {
        const std::size_t first = line.find(':');
        const std::size_t second = line.find(':', first + 1);
        if (second == std::string::npos) continue;
        const std::string controllers = line.substr(first + 1, second - first - 1);
        for (const CgroupMount& mount : mounts) {
            const auto both_have = [&](const char* name) {
                return lists_controller(controllers, name) && lists_controller(mount.controllers, name);
            };
            if (mount.is_unified ? controllers.empty() : both_have("memory") || both_have("cpu")) {
                tighten_by_ancestry(limits, mount, line.substr(second + 1));
            }
        }
    }
    return limits;
}

CgroupLimits cgroup_limits() {
    // Not a static that is initialised under a lock, which a fork by another thread would leave locked.
    static std::atomic<std::size_t> bytes = 0;
    static std::atomic<std::size_t> processors = 0;
    if (processors == 0) {
        const CgroupLimits limits = read_cgroup_limits("");
        bytes = limits.bytes;
        processors = limits.processors;
    }
    return {bytes, processors};
}

}  // namespace smith::detail
