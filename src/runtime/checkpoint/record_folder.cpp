#include "runtime/checkpoint/record_folder.hpp"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <optional>
#include <system_error>
#include <tuple>

#include "smith/error.hpp"
#include "system/durable.hpp"

namespace smith::detail {
namespace {

constexpr std::string_view record_suffix = ".ckpt";
/// An empty record that claims the folder for its job.
constexpr std::string_view job_kind = "job";

/// Of the time of a run.
constexpr double share_for_saving = 0.04;
/// A step that ends sooner than this part of the interval is cheaper to repeat than to keep.
constexpr double least_finished_step = 0.1;

/// The key in KIND-KEY.ckpt. Files of other names are not ours.
std::optional<Hash> key_in_name(std::string_view name) {
    constexpr std::size_t digits = 16;
    if (!name.ends_with(record_suffix) || name.size() < 2 + 2 * digits + record_suffix.size()) return std::nullopt;
    name.remove_suffix(record_suffix.size());
    const char* start = name.data() + name.size() - 2 * digits;
    Hash key;
    std::from_chars(start, start + digits, key.high, 16);
    std::from_chars(start + digits, start + 2 * digits, key.low, 16);
    return name.ends_with('-' + key.text()) ? std::optional(key) : std::nullopt;
}

/// Absolute, as the program may change its working folder, and with a closing slash.
std::string made_folder(const std::string& path) {
    std::error_code error;
    const std::filesystem::path folder = std::filesystem::absolute(path, error);
    std::filesystem::path existing = folder;
    while (!error && existing.has_relative_path() && !std::filesystem::exists(existing, error))
        existing = existing.parent_path();
    if (!error) std::filesystem::create_directories(folder, error);
    if (error) throw ResourceError(path + ": cannot make the folder of the checkpoint: " + error.message());
    for (std::filesystem::path made = folder; made != existing;) std::ignore = sync_folder(made = made.parent_path());
    return (folder / "").string();
}

}  // namespace

RecordFolder::RecordFolder(const std::string& path, Hash job, Seconds interval, Context& context)
    : path_(made_folder(path)), job_(job), interval_(interval), lock_(path_) {
    take_stock(context);
    claim(job_kind, {}, context);
}

void RecordFolder::claim(std::string_view kind, Hash key, Context& context) {
    if (has(kind, key)) return;
    const std::string own = address(kind, key).path;
    const std::string start = own.substr(0, own.size() - key.text().size() - record_suffix.size());
    if (const auto other = records_.lower_bound(start); other != records_.end() && other->starts_with(start))
        throw InputError(*other + ": this checkpoint belongs to another job: the input differs");
    write(
        kind, key, [](Archive&) {}, context);
}

void RecordFolder::take_stock(Context& context) {
    std::set<std::string> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator file(path_, error), end; !error && file != end; file.increment(error))
        paths.insert(file->path().filename().string());
    if (error) throw InputError(path_ + ": this checkpoint cannot be read: " + error.message());
    for (const std::string& name : paths) {
        if (const std::optional<Hash> key = key_in_name(name)) {
            const RecordReader checked({path_ + name, job_, *key}, context);
            records_.insert(path_ + name);
        }
    }
    // Only now is the folder known to be ours.
    for (const std::string& name : paths) {
        if (name.ends_with(unfinished_suffix) && key_in_name(name.substr(0, name.size() - unfinished_suffix.size())))
            unlink((path_ + name).c_str());
    }
}

RecordAddress RecordFolder::address(std::string_view kind, Hash key) const {
    std::string name = std::string(kind) + '-' + key.text() + std::string(record_suffix);
    std::ranges::replace(name, ' ', '-');
    return {path_ + name, job_, key};
}

bool RecordFolder::has(std::string_view kind, Hash key) const { return records_.contains(address(kind, key).path); }

bool RecordFolder::is_worth_saving(Seconds unsaved, bool is_finished) const {
    if (interval_ == Seconds::zero()) return true;
    if (unsaved < interval_ * (is_finished ? least_finished_step : 1)) return false;
    // A step that would pay for its own save does not wait because others have used the time up.
    return all_saves_ <= share_for_saving * (Clock::now() - opened_) || longest_save_ <= share_for_saving * unsaved;
}

void RecordFolder::write(std::string_view kind, Hash key, const Description& content, Context& context) {
    const Clock::time_point start = Clock::now();
    RecordWriter writer(address(kind, key), context);
    content(writer);
    writer.commit();
    records_.insert(address(kind, key).path);
    // Makes the new name last through a power cut. Where that fails, the earlier record is still sound.
    std::ignore = sync_folder(path_);
    const Seconds taken = Clock::now() - start;
    all_saves_ += taken;
    longest_save_ = std::max(longest_save_, taken);
}

void RecordFolder::remove(std::string_view kind, Hash key) {
    const std::string path = address(kind, key).path;
    if (records_.erase(path) != 0) unlink(path.c_str());
}

}  // namespace smith::detail
