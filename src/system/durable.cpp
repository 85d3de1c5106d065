#include "system/durable.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

namespace smith::detail {

bool sync_file(int descriptor) {
    while (fsync(descriptor) != 0) {
        if (errno != EINTR) return errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
    }
    return true;
}

bool sync_folder(const std::string& path) {
    const int folder = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) return true;
    const bool is_synced = sync_file(folder);
    const int cause = errno;
    close(folder);
    errno = cause;
    return is_synced;
}

}  // namespace smith::detail
