// How a long step survives the death of its process. The next run starts from the beginning with the same seed, and
// the step finds its record by a hash of all that its result depends on:
//
//     run_steps(context, Record(context, {"inverse", 1}, a, prime), state, is_done, step);
//
// A resumed step must leave all as an unbroken one does. One that draws random numbers has context.random() in its key
// and in its content. One whose state depends on the kernels or on the memory allowed has that choice in its key.
//
// Several ranks make each call together. The first decides and touches the files.
#pragma once

#include <chrono>
#include <concepts>
#include <functional>
#include <string_view>

#include "runtime/checkpoint/archive.hpp"
#include "runtime/context.hpp"
#include "runtime/ranks/ranks.hpp"

namespace smith::detail {

class RecordFolder;

/// backend/parallel.cpp sets it on every thread that runs a piece of a loop, the calling one too.
inline thread_local bool is_in_parallel_loop = false;

struct RecordKind {
    /// A literal of lower-case words, for the name of the file and the statistics.
    std::string_view name;
    /// Raise it whenever the content or its meaning changes. Older records are then passed over.
    int version;
};

/// The place of one step in the checkpoint. Without a checkpoint, and inside a parallel loop, it does nothing.
///
/// Its key and its content are lists of what an Archive takes, or of functions of an Archive&, called only if needed.
class Record {
public:
    /// For a step that is not to be saved.
    explicit Record(Context& context) : context_(context), kind_() {}

    /// Make it as the step begins: it also times the step.
    template <class... Inputs>
    Record(Context& context, RecordKind kind, const Inputs&... inputs) : context_(context), kind_(kind) {
        const Options& options = context.options();
        if (is_in_parallel_loop ||
            !(options.ranks != nullptr ? options.ranks->has_checkpoint : options.checkpoint != nullptr))
            return;
        HashingArchive key;
        key(kind.name, kind.version);
        (pass(key, inputs), ...);
        attach(key.hash());
    }

    [[nodiscard]] bool is_active() const { return is_attached_ && !is_in_parallel_loop; }

    /// False, with nothing changed, if there is no such record.
    template <class... Content>
    bool load(Content&&... content) {
        return is_active() && read([&](Archive& archive) { (pass(archive, content), ...); });
    }

    /// Whether the step has worked for an interval since it began or last saved, and saving is within its share.
    [[nodiscard]] bool is_due() const { return is_active() && is_worth_saving(false); }

    /// Replaces the record.
    template <class... Content>
    void save(Content&&... content) {
        if (is_active()) write([&](Archive& archive) { (pass(archive, content), ...); });
    }

    /// Saves at the end of a step, unless the work since its last save is quick to repeat. Says whether it did.
    template <class... Content>
    bool finish(Content&&... content) {
        if (!is_active() || !is_worth_saving(true)) return false;
        save(content...);
        return true;
    }

    /// Frees the disk of a record that a later one has made needless.
    void discard();

private:
    template <class Part>
    static void pass(Archive& archive, Part& part) {
        if constexpr (std::invocable<Part&, Archive&>) {
            part(archive);
        } else {
            archive(part);
        }
    }

    void attach(Hash key);
    [[nodiscard]] bool is_worth_saving(bool is_finished) const;
    bool read(const std::function<void(Archive&)>& content);
    void write(const std::function<void(Archive&)>& content);

    Context& context_;
    RecordKind kind_;
    bool is_attached_ = false;
    /// Null on any rank but the first.
    RecordFolder* folder_ = nullptr;
    Hash key_;
    std::chrono::steady_clock::time_point unsaved_since_;
};

}  // namespace smith::detail
