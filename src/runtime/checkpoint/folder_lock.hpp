#pragma once

#include <string>

#include "runtime/checkpoint/record_file.hpp"

namespace smith::detail {

/// Holds a checkpoint's folder for this process alone: a forked child does not keep it locked.
class FolderLock {
public:
    /// Throws InputError if another run has it.
    explicit FolderLock(const std::string& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

private:
    OpenFile file_;
};

}  // namespace smith::detail
