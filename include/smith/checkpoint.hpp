#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "smith/export.h"
#include "smith/options.hpp"

namespace smith {

namespace detail {
class RecordFolder;
}

/// A folder in which calls save their progress, if Options::checkpoint points here. The same calls in a later process
/// skip what was saved, and return the same results. It serves one call at a time.
class SMITH_API Checkpoint {
public:
    static constexpr double default_interval = 300;

    /// Makes the folder if needed, locks it while this object lives, and checks every record in it.
    ///
    /// `job` is any text that tells this work from other work. A long step saves about every `interval` seconds, or
    /// less often if saving is slow; 0 saves at every chance. The options can interrupt the check.
    /// Throws InputError if the folder is in use, or holds a record that is damaged or of another job, and
    /// ResourceError if it cannot be written.
    Checkpoint(const std::string& folder, std::string_view job, double interval = default_interval,
               const Options& options = {});
    Checkpoint(const Checkpoint&) = delete;
    Checkpoint& operator=(const Checkpoint&) = delete;
    /// The files stay.
    ~Checkpoint();

private:
    friend class detail::RecordFolder;
    std::unique_ptr<detail::RecordFolder> folder_;
};

}  // namespace smith
