#include "scratch.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <set>
#include <string_view>
#include <utility>

#include "folder.hpp"
#include "output.hpp"
#include "system/durable.hpp"

namespace smith::cli {
namespace {

constexpr std::string_view scratch_pattern = ".smith-XXXXXX";
constexpr const char* lock_name = "lock";
constexpr const char* staged_name = "new";
/// Release 0.1.0 took no lock, so only its age shows such a folder to be abandoned.
constexpr std::chrono::hours longest_unlocked_life{1};

/// Sorted, and so the same on every file system.
std::set<std::string> names_in(const fs::path& folder) {
    std::set<std::string> names;
    if (!fs::is_directory(fs::symlink_status(folder))) return names;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) names.insert(entry.path().filename());
    return names;
}

bool is_plain_file(const fs::path& path) { return fs::is_regular_file(fs::symlink_status(path)); }
bool is_diagonal_file(const std::string& name) { return name.starts_with("S."); }

/// Stays the same when the file is moved, and changes when it is edited or replaced.
std::string file_identity(const fs::path& file) {
    struct stat status {};
    if (lstat(file.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return "none";
    const auto written = static_cast<long long>(fs::last_write_time(file).time_since_epoch().count());
    return std::to_string(status.st_ino) + ":" + std::to_string(status.st_size) + ":" + std::to_string(written);
}

/// The files that the run has moved into the parent, and that nobody has touched since.
std::set<std::string> arrived_files(const fs::path& scratch) {
    std::set<std::string> arrived;
    std::ifstream list(scratch / lock_name);
    for (std::string name, identity; list >> name >> identity;) {
        if (is_result_file_name(name) && file_identity(scratch.parent_path() / name) == identity) arrived.insert(name);
    }
    return arrived;
}

/// Each step leaves a state from which a later run can go on.
bool undo_replacement(const fs::path& scratch, std::vector<std::string> earlier) {
    const fs::path parent = scratch.parent_path();
    const std::set<std::string> arrived = arrived_files(scratch);
    if (!earlier.empty()) {
        const auto has_lost_its_place = [&](const std::string& name) {
            return fs::exists(fs::symlink_status(parent / name)) && !arrived.contains(name);
        };
        // Without the list, new files cannot be told from the earlier ones that had yet to leave.
        const bool has_list = is_plain_file(scratch / lock_name) && !fs::is_empty(scratch / lock_name);
        if (!has_list || std::ranges::any_of(earlier, has_lost_its_place)) return false;
    }
    for (const std::string& name : arrived) fs::remove(parent / name);
    std::stable_partition(earlier.begin(), earlier.end(), [](const auto& name) { return !is_diagonal_file(name); });
    for (const std::string& name : earlier) fs::rename(scratch / name, parent / name);
    return true;
}

/// Removes all but the lock, if nothing is lost by it. The folder's run must be over.
bool empty_scratch(const fs::path& scratch) {
    const fs::path staged = scratch / staged_name;
    const std::set<std::string> waiting = names_in(staged);
    std::vector<std::string> earlier;
    for (const std::string& name : names_in(scratch)) {
        if (name != lock_name && name != staged_name) earlier.push_back(name);
    }
    if (!std::ranges::all_of(earlier, is_result_file_name) || !std::ranges::all_of(waiting, is_result_file_name)) {
        return false;
    }
    if (std::ranges::any_of(waiting, is_diagonal_file)) {
        if (!undo_replacement(scratch, earlier)) return false;
    } else if (!earlier.empty()) {
        // S has arrived, so these were replaced. A folder without `new` never comes about, and is somebody else's.
        if (!fs::is_directory(staged) || !waiting.empty()) return false;
        for (const std::string& name : earlier) fs::remove(scratch / name);
    }
    for (const std::string& name : waiting) fs::remove(staged / name);
    fs::remove(staged);
    return true;
}

/// Closes the lock, if there is one.
void remove_scratch(const fs::path& scratch, int lock) noexcept {
    try {
        if (empty_scratch(scratch)) fs::remove(scratch / lock_name);
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): what is left waits for a later run
    }
    if (lock >= 0) close(lock);
    rmdir(scratch.c_str());
}

/// False once another run has cleared the folder.
bool is_still_linked(int file) {
    struct stat status {};
    return fstat(file, &status) == 0 && status.st_nlink != 0;
}

void clear_if_abandoned(const fs::path& path) {
    struct stat status {};
    if (lstat(path.c_str(), &status) != 0 || status.st_uid != geteuid()) return;
    // Where files cannot be made without a name, one has this name for a moment.
    if (S_ISREG(status.st_mode) && status.st_size == 0 && (status.st_mode & (S_IRWXG | S_IRWXO)) == 0) fs::remove(path);
    if (!S_ISDIR(status.st_mode)) return;
    const int lock = open((path / lock_name).c_str(), O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (lock >= 0) {
        if (flock(lock, LOCK_EX | LOCK_NB) == 0 && is_still_linked(lock)) return remove_scratch(path, lock);
        close(lock);
    } else if (errno == ENOENT) {
        if (fs::file_time_type::clock::now() - fs::last_write_time(path) > longest_unlocked_life) {
            return remove_scratch(path, lock);
        }
        rmdir(path.c_str());  // only if it is empty; a run that was about to lock it makes another
    }
}

bool holds_file(const fs::path& folder, const fs::path& file) {
    return !file.empty() &&
           (fs::weakly_canonical(fs::absolute(file)) / "").native().starts_with((folder / "").native());
}

}  // namespace

ScratchFolder::ScratchFolder(const fs::path& parent, std::string name) : name_(std::move(name)) {
    // Until it is locked, another run may take the folder for abandoned. Each such run does so at most once.
    while (true) {
        std::string made = parent / scratch_pattern;
        if (mkdtemp(made.data()) == nullptr) fail_to_write(name_);
        path_ = made;
        lock_ = open((path_ / lock_name).c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
        if (lock_ >= 0) {
            // Where the file system has no locks, other runs get none either, and leave the folder alone.
            while (flock(lock_, LOCK_EX) != 0 && errno == EINTR) {
            }
            if (is_still_linked(lock_)) return;
            close(lock_);
        } else if (const int cause = errno; cause != ENOENT) {
            rmdir(path_.c_str());
            errno = cause;
            fail_to_write(name_);
        }
    }
}

ScratchFolder::~ScratchFolder() { remove_scratch(path_, lock_); }

fs::path ScratchFolder::staged() const { return path_ / staged_name; }

void ScratchFolder::replace_in_parent(const std::vector<std::string>& earlier, const std::vector<std::string>& files) {
    std::string list;
    for (const std::string& file : files) list += file + " " + file_identity(staged() / file) + "\n";
    errno = ENOSPC;  // the cause of a short write
    if (pwrite(lock_, list.data(), list.size(), 0) != std::ssize(list) || !detail::sync_file(lock_))
        fail_to_write(name_);
    const auto move = [this](const fs::path& from, const fs::path& to) {
        if (std::rename(from.c_str(), to.c_str()) != 0) fail_to_write(name_);
    };
    const fs::path parent = path_.parent_path();
    for (const std::string& file : earlier) move(parent / file, path_ / file);
    for (auto file = files.rbegin(); file != files.rend(); ++file) move(staged() / *file, parent / *file);
}

void clear_abandoned_scratch(const fs::path& parent, const fs::path& input) {
    constexpr std::string_view prefix = scratch_pattern.substr(0, scratch_pattern.find('X'));
    std::error_code error;
    for (fs::directory_iterator entry(parent, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
        const std::string name = entry->path().filename();
        if (name.size() != scratch_pattern.size() || !name.starts_with(prefix)) continue;
        try {
            if (!holds_file(entry->path(), input)) clear_if_abandoned(entry->path());
        } catch (const fs::filesystem_error&) {  // NOLINT(bugprone-empty-catch): it has gone, or is not ours to clear
        }
    }
}

}  // namespace smith::cli
