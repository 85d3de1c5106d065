// What stands behind a Checkpoint: its lock, the names of its records, and the time that saving has taken.
#pragma once

#include <chrono>
#include <functional>
#include <set>
#include <string>
#include <string_view>

#include "runtime/checkpoint/folder_lock.hpp"
#include "runtime/checkpoint/record_file.hpp"
#include "smith/checkpoint.hpp"

namespace smith::detail {

using Description = std::function<void(Archive&)>;

class RecordFolder {
public:
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;

    RecordFolder(const std::string& path, Hash job, Seconds interval, Context& context);
    static RecordFolder& of(Checkpoint& checkpoint) { return *checkpoint.folder_; }

    /// Writes an empty record unless the folder has it. Throws InputError if it has another of that kind.
    void claim(std::string_view kind, Hash key, Context& context);

    [[nodiscard]] bool has(std::string_view kind, Hash key) const;
    /// Whether to save a step that has worked for so long since it began or last saved.
    [[nodiscard]] bool is_worth_saving(Seconds unsaved, bool is_finished) const;

    [[nodiscard]] RecordAddress address(std::string_view kind, Hash key) const;
    void write(std::string_view kind, Hash key, const Description& content, Context& context);
    void remove(std::string_view kind, Hash key);

private:
    void take_stock(Context& context);

    std::string path_;
    Hash job_;
    Seconds interval_;
    FolderLock lock_;
    std::set<std::string> records_;
    Clock::time_point opened_ = Clock::now();
    Seconds all_saves_{0};
    Seconds longest_save_{0};
};

}  // namespace smith::detail
