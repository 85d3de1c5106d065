// With r = (A x - b) / p^k for the digits x so far, the next digit is d = -A^-1 r mod p, and the next residual is
// (r + A d) / p. So A x = b mod p^k holds at every length, and r stays below about n |A|.
//
// Long entries of A are cut into planes of digits, and r is kept in as many planes, without carries.
#include "lifting/dixon.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "backend/parallel.hpp"
#include "base/assert.hpp"
#include "runtime/checkpoint/divided_records.hpp"

namespace smith::detail {

template <class Word>
Lift<Word>::Lift(const InverseModulo<Word>& inverse, Layout layout, const LiftingStep<Word>& step,
                 View<const Integer> vectors, Context& context)
    : step_(step),
      entries_(inverse.matrix().division()),
      radix_(inverse.radix()),
      context_(context),
      long_vectors_(vectors.rows()),
      residuals_(vectors.rows(), step.planes() * step.plane_stride()),
      quotients_(vectors.rows(), entries().held()),
      residues_(vectors.rows(), entries()),
      new_digits_(vectors.rows(), entries()),
      digits_(vectors.rows()) {
    const Indices held = entries().lines();
    for (std::size_t j = 0; j < size(); ++j) {
        const std::span vector(vectors.row(j), vectors.cols());
        const std::size_t bits = max_bit_length(vector);
        constexpr std::size_t exact_bits = 48;  // leaves a residual room for the products
        if (bits <= exact_bits) {
            for (std::size_t i = 0; i < held.size(); ++i)
                residuals_(j, i) = -static_cast<double>(*raw(vector[held[i]]));
            continue;
        }
        long_vectors_[j] = Digits<double>(radix_.digits_for(bits + 1), held.size());
        parallel_for(context, held.size(), static_cast<double>(bits), [&](std::size_t i) {
            const std::vector<std::int32_t> digits = radix_.split(vector[held[i]]);
            for (std::size_t t = 0; t < digits.size(); ++t) long_vectors_[j](t, i) = digits[t];
        });
    }
    constexpr std::size_t between_saves = 16;
    steps_.emplace(
        context, Record(context, {"lifting", 1}, inverse.matrix(), layout, radix_.base(), sizeof(Word), vectors),
        [this](Archive& archive) { describe_state(archive); }, between_saves);
    // Saved residuals have taken in their digit of a long vector.
    take_residues(0, held.size(), steps_->is_resumed() ? SIZE_MAX : 0);
}

template <class Word>
void Lift<Word>::describe_state(Archive& archive) {
    std::size_t found = found_;
    archive(found);
    reserve(found);
    found_ = found;
    for (Digits<Word>& digits : digits_) archive_columns(archive, digits.view().row_range(0, found), entries());
    for (std::size_t t = 0; t < step_.planes(); ++t)
        archive_columns(archive, residuals_.view().block(0, t * step_.plane_stride(), size(), entries().held()),
                        entries());
}

template <class Word>
std::vector<Digits<Word>> Lift<Word>::take_digits() {
    steps_->finish();
    return std::move(digits_);
}

template <class Word>
View<const Word> Lift<Word>::digits(std::size_t j, std::size_t first, std::size_t last) const {
    SMITH_ASSERT(last <= found_ && (shed_ == 0 || last <= kept_ || first >= kept_ + shed_));
    const std::size_t gap = last <= kept_ ? 0 : shed_;
    return digits_[j].view().row_range(first - gap, last - gap);
}

template <class Word>
void Lift<Word>::keep_only(std::size_t count) {
    if (!steps_->is_recorded()) kept_ = std::max(count, found_ + 1);
}

template <class Word>
void Lift<Word>::shed() {
    if (!can_shed()) return;
    for (Digits<Word>& digits : digits_) {
        for (std::size_t t = length_; t < found_; ++t)
            std::copy_n(digits.row(t - shed_), digits.cols(), digits.row(kept_ + t - length_));
    }
    shed_ = length_ - kept_;
    ++context_.tally.events[Event::digits_shed];
}

template <class Word>
void Lift<Word>::recall(std::size_t first, std::size_t last) {
    if (shed_ != 0 && last > kept_ && first < kept_ + shed_) {
        ++context_.tally.events[Event::digits_recalled];
        found_ = std::exchange(kept_, SIZE_MAX);
        shed_ = 0;
        residuals_ = std::move(kept_residuals_);
        take_residues(0, entries().held(), SIZE_MAX);
    }
    look_ahead_to(last);
}

template <class Word>
void Lift<Word>::reserve(std::size_t length) {
    // Rows that are never written take no memory.
    const double bytes = real(size() * length) * real(entries().count() * sizeof(Word)) / real(entries().holders());
    if (bytes > held_.bytes()) {
        context_.require_memory(bytes - held_.bytes(), "lifting");
        held_ = context_.hold(bytes);
    }
    if (length <= digits_.front().rows()) return;
    const std::size_t held = entries().held();
    parallel_for(context_, size(), real(found_ * held * sizeof(Word)) / 2, [&](std::size_t j) {
        Digits<Word> larger(2 * length, held, Use::partial);
        for (std::size_t t = 0; t < found_ - shed_; ++t) std::copy_n(digits_[j].row(t), held, larger.row(t));
        digits_[j] = std::move(larger);
    });
}

template <class Word>
void Lift<Word>::advance_to(std::size_t length) {
    look_ahead_to(length);
    length_ = std::max(length_, length);
}

template <class Word>
void Lift<Word>::look_ahead_to(std::size_t length) {
    if (length <= found_) return;
    reserve(length - shed_);
    steps_->run([&] { return found_ >= length; }, [this] { step(); });
}

template <class Word>
void Lift<Word>::step() {
    step_.solve(residues_, new_digits_.own(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = 0; j < size(); ++j)
            std::copy_n(&new_digits_.own()(j, begin), end - begin, &digits_[j](found_ - shed_, begin));
    });
    ++found_;
    step_.add_product(new_digits_, residuals_.view(), [&](std::size_t begin, std::size_t end) {
        divide_residuals(begin, end);
        take_residues(begin, end, found_);
    });
    if (found_ == kept_) kept_residuals_ = Grid<double>(residuals_.view());
    ++context_.tally.events[Event::lifted_digit];
}

// Dividing by p is exact in the lowest plane, and moves each other plane down.
template <class Word>
void Lift<Word>::divide_residuals(std::size_t begin, std::size_t end) {
    const std::size_t planes = step_.planes();
    const std::size_t stride = step_.plane_stride();
    const std::size_t count = end - begin;
    for (std::size_t j = 0; j < size(); ++j) {
        double* plane = &residuals_(j, begin);
        RowOperations(context_).divide(plane, plane, &residues_.own()(j, begin), count, radix_.modulus());
        if (planes == 1) continue;
        RowOperations(context_).add_multiple(plane, plane + stride, count, 1);
        for (std::size_t t = 1; t + 1 < planes; ++t) std::copy_n(plane + (t + 1) * stride, count, plane + t * stride);
        std::fill_n(plane + (planes - 1) * stride, count, 0);
    }
}

template <class Word>
void Lift<Word>::take_residues(std::size_t begin, std::size_t end, std::size_t position) {
    for (std::size_t j = 0; j < size(); ++j) {
        double* residual = &residuals_(j, begin);
        if (position < long_vectors_[j].rows()) {
            RowOperations(context_).add_multiple(residual, &long_vectors_[j](position, begin), end - begin, -1);
        }
        RowOperations(context_).divide(residual, &quotients_(j, begin), &residues_.own()(j, begin), end - begin,
                                       radix_.modulus());
    }
}

template class Lift<Short>;
template class Lift<double>;

}  // namespace smith::detail
