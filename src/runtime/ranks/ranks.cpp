#include "runtime/ranks/ranks.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <string>
#include <string_view>

#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// An exception that can travel, and needs no allocation.
struct Failure {
    enum class Kind : std::uint8_t { other, singular, input, resources, interrupted, no_memory };
    Kind kind = Kind::other;
    std::array<char, 4000> text{};

    static Failure of(const std::exception_ptr& error) {
        try {
            std::rethrow_exception(error);
        } catch (const SingularMatrix& thrown) {
            return with_text(Kind::singular, thrown.what());
        } catch (const InputError& thrown) {
            return with_text(Kind::input, thrown.what());
        } catch (const ResourceError& thrown) {
            return with_text(Kind::resources, thrown.what());
        } catch (const Interrupted&) {
            return {Kind::interrupted};
        } catch (const std::bad_alloc&) {
            return {Kind::no_memory};
        } catch (const std::exception& thrown) {
            return with_text(Kind::other, thrown.what());
        } catch (...) {
            return with_text(Kind::other, "another rank has failed");
        }
    }

    static Failure with_text(Kind kind, std::string_view what) {
        Failure failure{kind};
        what.copy(failure.text.data(), failure.text.size() - 1);
        return failure;
    }

    [[noreturn]] void raise() const {
        if (kind == Kind::singular) throw SingularMatrix(text.data());
        if (kind == Kind::input) throw InputError(text.data());
        if (kind == Kind::resources) throw ResourceError(text.data());
        if (kind == Kind::interrupted) throw Interrupted();
        if (kind == Kind::no_memory) throw std::bad_alloc();
        throw Error(text.data());
    }
};

}  // namespace

Ranks::Ranks(Transport& transport)
    : transport_(transport),
      count_(transport.count()),
      index_(transport.index()),
      answers_(count_),
      answer_starts_(count_ + 1),
      starts_(count_ + 1),
      window_starts_(count_ + 1) {
    for (std::size_t r = 0; r <= count_; ++r) answer_starts_[r] = r * sizeof(Answer);
}

void Ranks::call_roll(Step step, std::size_t size) {
    answers_[index_] = {step, size};
    transport_.meet(reinterpret_cast<std::byte*>(answers_.data()), sizeof(Answer));
    ++traffic_.transfers;
    traffic_.bytes_received += (count_ - 1) * sizeof(Answer);
    has_failed_ =
        std::ranges::any_of(answers_, [&](Answer other) { return other.step != step || step >= Step::failed; });
}

void Ranks::meet(Step step, std::size_t size) {
    if (!has_failed_) call_roll(step, size);
    if (has_failed_) throw Abandoned();
}

void Ranks::count_traffic() {
    ++traffic_.transfers;
    traffic_.bytes_received += starts_.back() - (starts_[index_ + 1] - starts_[index_]);
}

std::vector<Received> Ranks::pieces(const std::byte* bytes) {
    count_traffic();
    std::vector<Received> result;
    result.reserve(count_);
    for (std::size_t r = 0; r < count_; ++r) result.emplace_back(std::span(bytes + starts_[r], bytes + starts_[r + 1]));
    return result;
}

void Ranks::make_room(std::size_t size) {
    if (size <= gathered_.size()) return;
    gathered_ = std::vector<std::byte>();
    gathered_.resize(size + size / 4);
    meet(Step::ready);
}

void Ranks::gather_in_windows(std::byte* bytes) {
    for (std::size_t done = 0; done < starts_.back(); done += window_starts_.back()) {
        const std::size_t end = std::min(starts_.back(), done + transport_.most_bytes());
        for (std::size_t r = 0; r <= count_; ++r) window_starts_[r] = std::clamp(starts_[r], done, end) - done;
        transport_.gather(bytes + done, window_starts_);
    }
}

std::vector<Received> Ranks::gather(const Message& own) {
    exchanged_ = std::vector<std::byte>();
    meet(Step::gathering, own.bytes().size());
    for (std::size_t r = 0; r < count_; ++r) starts_[r + 1] = starts_[r] + answers_[r].size;
    make_room(starts_.back());
    std::ranges::copy(own.bytes(), gathered_.data() + starts_[index_]);
    gather_in_windows(gathered_.data());
    return pieces(gathered_.data());
}

void Ranks::broadcast(std::span<std::byte> bytes) {
    meet(Step::broadcasting, bytes.size());
    if (std::ranges::any_of(answers_, [&](Answer other) { return other.size != bytes.size(); })) throw_out_of_step();
    std::fill(starts_.begin() + 1, starts_.end(), bytes.size());
    gather_in_windows(bytes.data());
    if (!bytes.empty()) count_traffic();
}

std::vector<Received> Ranks::exchange(std::vector<Message> messages) {
    std::vector<Answer> sizes;
    std::size_t longest = 0;
    for (const Message& message : messages) {
        sizes.push_back({Step::exchanging, message.bytes().size()});
        longest = std::max(longest, message.bytes().size());
    }
    meet(Step::exchanging, longest);
    longest = std::ranges::max(answers_, {}, &Answer::size).size;
    transport_.exchange(reinterpret_cast<const std::byte*>(sizes.data()), answer_starts_,
                        reinterpret_cast<std::byte*>(answers_.data()), answer_starts_);
    ++traffic_.transfers;
    for (std::size_t r = 0; r < count_; ++r) starts_[r + 1] = starts_[r] + answers_[r].size;

    // Each round moves the next slice of every message, so that neither buffer of any rank is too long.
    const std::size_t slice = std::max<std::size_t>(transport_.most_bytes() / count_, 1);
    const bool is_one_round = longest <= slice;
    std::vector<std::size_t> out_starts(count_ + 1);
    for (std::size_t done = 0; done == 0 || done < longest; done += slice) {
        const auto length_of_slice = [&](std::size_t size) { return std::min(slice, size - std::min(size, done)); };
        for (std::size_t r = 0; r < count_; ++r) {
            out_starts[r + 1] = out_starts[r] + length_of_slice(sizes[r].size);
            window_starts_[r + 1] = window_starts_[r] + length_of_slice(starts_[r + 1] - starts_[r]);
        }
        std::vector<std::byte> out(out_starts.back());
        for (std::size_t r = 0; r < count_; ++r) {
            if (done < sizes[r].size)
                std::copy_n(&messages[r].bytes()[done], length_of_slice(sizes[r].size), &out[out_starts[r]]);
        }
        if (is_one_round) messages.clear();
        exchanged_.resize(starts_.back());
        std::vector<std::byte> in(is_one_round ? 0 : window_starts_.back());
        meet(Step::ready);
        transport_.exchange(out.data(), out_starts, is_one_round ? exchanged_.data() : in.data(), window_starts_);
        for (std::size_t r = 0; r < count_ && !is_one_round; ++r) {
            const std::size_t length = window_starts_[r + 1] - window_starts_[r];
            if (length != 0) std::copy_n(&in[window_starts_[r]], length, &exchanged_[starts_[r] + done]);
        }
    }
    return pieces(exchanged_.data());
}

void Ranks::run(const std::function<void()>& body) {
    std::exception_ptr own;
    Step step = Step::finished;
    try {
        body();
    } catch (const Abandoned&) {
        step = Step::abandoned;
    } catch (...) {
        own = std::current_exception();
        step = Step::failed;
    }
    if (!has_failed_ && step == Step::failed) transport_.send_alarms();
    if (!has_failed_) call_roll(step, 0);
    if (has_failed_) share_failure(own);
}

void Ranks::share_failure(const std::exception_ptr& own) {
    const auto first =
        static_cast<std::size_t>(std::ranges::find(answers_, Step::failed, &Answer::step) - answers_.begin());
    if (first == count_) throw_out_of_step();
    for (std::size_t r = first; r < count_; ++r) {
        if (r != index_ && answers_[r].step == Step::failed) transport_.take_alarm(r);
    }
    Failure failure = first == index_ ? Failure::of(own) : Failure();
    for (std::size_t r = 0; r <= count_; ++r) starts_[r] = r > first ? sizeof(Failure) : 0;
    gather_in_windows(reinterpret_cast<std::byte*>(&failure));
    if (first == index_) std::rethrow_exception(own);
    failure.raise();
}

}  // namespace smith::detail
