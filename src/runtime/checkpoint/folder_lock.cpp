// A lock of flock belongs to the open file, which a child of fork shares. So the child's copy is replaced at once.
#include "runtime/checkpoint/folder_lock.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <mutex>
#include <vector>

#include "smith/error.hpp"

namespace smith::detail {
namespace {

struct HeldLocks {
    std::mutex mutex;
    std::vector<int> descriptors;
};

HeldLocks& held_locks();

void release_in_child() {
    const OpenFile nothing(open("/dev/null", O_RDONLY | O_CLOEXEC));
    for (const int descriptor : held_locks().descriptors) {
        if (dup2(nothing.descriptor(), descriptor) >= 0) fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    held_locks().mutex.unlock();
}

/// Never destroyed, as a checkpoint may outlive main.
HeldLocks& held_locks() {
    static HeldLocks* const locks = [] {
        pthread_atfork([] { held_locks().mutex.lock(); }, [] { held_locks().mutex.unlock(); }, release_in_child);
        return new HeldLocks;
    }();
    return *locks;
}

}  // namespace

FolderLock::FolderLock(const std::string& folder)
    : file_(open((folder + "smith.lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
    if (file_.descriptor() < 0) fail_to_write_checkpoint(folder);
    const std::lock_guard guard(held_locks().mutex);
    // Some file systems of clusters have no locks. Two runs there may fail, but a record that they mix is refused.
    if (flock(file_.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        throw InputError(folder + ": this checkpoint is in use by another run");
    held_locks().descriptors.push_back(file_.descriptor());
}

FolderLock::~FolderLock() {
    const std::lock_guard guard(held_locks().mutex);
    flock(file_.descriptor(), LOCK_UN);  // a child may not have had its turn yet
    std::erase(held_locks().descriptors, file_.descriptor());
}

}  // namespace smith::detail
