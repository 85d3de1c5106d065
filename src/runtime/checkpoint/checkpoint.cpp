#include "runtime/checkpoint/checkpoint.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "runtime/checkpoint/record_folder.hpp"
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
namespace {

bool as_first_decides(bool decision, const Context& context) {
    Ranks* ranks = context.options().ranks;
    return ranks != nullptr ? ranks->from_first(decision) : decision;
}

/// The other ranks go through the content as well, since the first needs their parts of it.
class DiscardingArchive final : public Archive {
public:
    DiscardingArchive() : Archive(Direction::writing) {}

private:
    void transfer(std::span<std::byte> /*bytes*/) override {}
};

/// Gives every rank the bytes that the first reads.
class RelayedReader final : public Archive {
public:
    RelayedReader(RecordReader* file, Ranks& ranks) : Archive(Direction::reading), file_(file), ranks_(ranks) {}

private:
    void transfer(std::span<std::byte> bytes) override {
        while (!bytes.empty()) {
            if (used_ == piece_.size()) fetch();
            const std::size_t count = std::min(bytes.size(), piece_.size() - used_);
            std::copy_n(&piece_[used_], count, bytes.data());
            used_ += count;
            bytes = bytes.subspan(count);
        }
    }

    void fetch() {
        if (file_ != nullptr) piece_ = file_->take_piece();
        piece_.resize(ranks_.from_first(piece_.size()));
        ranks_.broadcast(piece_);
        used_ = 0;
    }

    RecordReader* file_;
    Ranks& ranks_;
    std::vector<std::byte> piece_;
    std::size_t used_ = 0;
};

}  // namespace

void Record::attach(Hash key) {
    Checkpoint* checkpoint = context_.options().checkpoint;
    if (checkpoint != nullptr) folder_ = &RecordFolder::of(*checkpoint);
    is_attached_ = true;
    key_ = key;
    unsaved_since_ = RecordFolder::Clock::now();
}

bool Record::is_worth_saving(bool is_finished) const {
    const auto unsaved = RecordFolder::Clock::now() - unsaved_since_;
    return as_first_decides(folder_ != nullptr && folder_->is_worth_saving(unsaved, is_finished), context_);
}

bool Record::read(const Description& content) {
    if (!as_first_decides(folder_ != nullptr && folder_->has(kind_.name, key_), context_)) return false;
    const Phase phase(context_, "checkpoints");
    std::optional<RecordReader> file;
    if (folder_ != nullptr) file.emplace(folder_->address(kind_.name, key_), context_);
    if (Ranks* ranks = context_.options().ranks) {
        RelayedReader relayed(file ? &*file : nullptr, *ranks);
        content(relayed);
    } else {
        content(*file);
    }
    if (file) file->require_end();
    context_.record_step([&] { return "resumed from the checkpoint: " + std::string(kind_.name); });
    context_.record_proof("the checkpoint's records, which are trusted");
    unsaved_since_ = RecordFolder::Clock::now();
    return true;
}

void Record::write(const Description& content) {
    const Phase phase(context_, "checkpoints");
    if (folder_ != nullptr) {
        folder_->write(kind_.name, key_, content, context_);
    } else {
        DiscardingArchive nowhere;
        content(nowhere);
    }
    unsaved_since_ = RecordFolder::Clock::now();
}

void Record::discard() {
    if (is_active() && folder_ != nullptr) folder_->remove(kind_.name, key_);
}

}  // namespace detail
}  // namespace smith
