#include "core/checkpoint.hpp"

#include "core/record_folder.hpp"
#include "smith/checkpoint.hpp"
#include "smith/error.hpp"

namespace smith {

Checkpoint::Checkpoint(const std::string& folder, std::string_view job, double interval, const Options& options) {
    detail::Context context(options);
    if (folder.empty() || folder.find('\0') != std::string::npos)
        throw InputError("the folder of a checkpoint needs a name, without null bytes");
    if (!(interval >= 0)) throw InputError("the interval between checkpoints must be 0 or more seconds");
    const detail::Phase phase(context, "checkpoints");
    folder_ = std::make_unique<detail::RecordFolder>(folder, detail::hash_of(job),
                                                     detail::RecordFolder::Seconds(interval), context);
}

Checkpoint::~Checkpoint() = default;

namespace detail {

void Record::attach(Hash key) {
    folder_ = &RecordFolder::of(*context_.options().checkpoint);
    key_ = key;
    unsaved_since_ = RecordFolder::Clock::now();
}

bool Record::is_worth_saving(bool is_finished) const {
    return folder_->is_worth_saving(RecordFolder::Clock::now() - unsaved_since_, is_finished);
}

bool Record::read(const Description& content) {
    if (!folder_->has(kind_.name, key_)) return false;
    const Phase phase(context_, "checkpoints");
    folder_->read(kind_.name, key_, content, context_);
    context_.record_step([&] { return "resumed from the checkpoint: " + std::string(kind_.name); });
    unsaved_since_ = RecordFolder::Clock::now();
    return true;
}

void Record::write(const Description& content) {
    const Phase phase(context_, "checkpoints");
    folder_->write(kind_.name, key_, content, context_);
    unsaved_since_ = RecordFolder::Clock::now();
}

void Record::discard() {
    if (is_active()) folder_->remove(kind_.name, key_);
}

}  // namespace detail
}  // namespace smith
