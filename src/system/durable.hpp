// Making what has been written last through a power cut.
#pragma once

#include <string>

namespace smith::detail {

/// False, with errno set, if the disk has failed. A file system that has no way to do it is no failure.
[[nodiscard]] bool sync_file(int descriptor);
/// The same for the names in a folder. Nor is one that may be written but not read.
[[nodiscard]] bool sync_folder(const std::string& path);

}  // namespace smith::detail
