// With r = (A x - b) / p^k for the digits x so far, the next digit is d = -A^-1 r mod p, and the next residual is
// (r + A d) / p. So A x = b mod p^k holds at every length, and r stays below about n |A|.
//
// Long entries of A are cut into planes of digits, and r is kept in as many planes, without carries.
#include "lifting/dixon.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "backend/parallel.hpp"
#include "runtime/checkpoint/divided_records.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// The held rows of a square matrix, or with the transposed layout as many of its columns.
template <class Word>
Packed<Word> pack_lines(View<const Word> own, const Division& rows, Layout layout, Context& context) {
    // Vectors are rows, so they multiply the transposes.
    if (layout == Layout::plain || !rows.is_divided()) return {own, flipped(layout), context};
    const Indices all = index_range(0, rows.count());
    Grid<Word> columns(all.size(), rows.held());
    rows.deal_columns(own, all, all, columns.view());
    return {columns.view(), Layout::plain, context};
}

}  // namespace

template <class Word>
LiftingMatrices<Word>::LiftingMatrices(const Operand& a, View<const Word> inverse, Layout layout, const Radix& radix,
                                       Context& context)
    : a_(a),
      layout_(layout),
      entries_(a.division()),
      planes_(a.fits_shorts() ? 1 : radix.digits_for(a.bits() + 1)),
      plane_stride_(round_up(entries_.held(), strip_width(context))),
      max_term_(radix.largest_digit() * (a.fits_shorts() ? a.largest_short() : radix.largest_digit())),
      step_cost_(Model(a.sizes(layout), context).digit_step()) {
    const std::size_t n = entries_.count();
    const std::size_t held = entries_.held();
    const Indices& lengths = a.line_bits(layout);
    const auto digits_of = [&](std::size_t j) { return radix.digits_for(lengths[j] + 1); };
    for (std::size_t j = 0; j < lengths.size(); ++j) {
        if (digits_of(j) > 1) long_columns_.push_back(j);
    }
    std::ranges::stable_sort(long_columns_, std::greater(), digits_of);
    for (std::size_t t = 1; t < planes_; ++t) {
        const auto end = std::ranges::partition_point(long_columns_, [&](std::size_t j) { return digits_of(j) > t; });
        plane_columns_.push_back(static_cast<std::size_t>(end - long_columns_.begin()));
    }
    // A residual collects one product from each plane. The rest of the exact range is for b and the carries.
    if (static_cast<double>(n * planes_) * max_term_ > exact_limit / 2) {
        throw ResourceError("entries of " + std::to_string(a.bits()) + " bits are too long for a matrix of order " +
                            std::to_string(n));
    }
    const double words = real(n) * real(2 * n + std::reduce(plane_columns_.begin(), plane_columns_.end()));
    context.require_memory(2 * sizeof(Word) * words / real(entries_.holders()), "lifting");
    inverse_ = pack_lines(inverse, entries_, layout, context);
    if constexpr (is_short<Word>) {
        if (a.fits_shorts()) {
            lowest_plane_ = pack_lines(a.shorts(), entries_, layout, context);
            return;
        }
    }
    const Divided lines = layout == Layout::plain || !a.is_divided()
                              ? a.entries()
                              : a.entries().own_columns(index_range(0, n), index_range(0, n), context);
    const auto entry = [&](std::size_t i, std::size_t j) -> const Integer& {
        return layout == Layout::plain ? lines.own()(i, j) : lines.own()(j, i);
    };
    Grid<Word> lowest(held, n);
    std::vector<Grid<Word>> upper;
    upper.reserve(plane_columns_.size());
    for (const std::size_t count : plane_columns_) upper.emplace_back(held, count);
    std::vector<char> is_short_column(n, 1);
    for (const std::size_t j : long_columns_) is_short_column[j] = 0;
    const double nanoseconds =
        real(2 * n) + real(long_columns_.size()) * (rate::integer_call + 4 * rate::scalar_update * real(planes_));
    parallel_for(context, held, nanoseconds, [&](std::size_t i) {
        for (std::size_t j = 0; j < n; ++j) {
            if (is_short_column[j] != 0) lowest(i, j) = static_cast<Word>(*raw(entry(i, j)));
        }
        std::vector<std::int32_t> digits;
        for (std::size_t k = 0; k < long_columns_.size(); ++k) {
            const std::size_t j = long_columns_[k];
            digits.resize(digits_of(j));
            radix.split_into(entry(i, j), digits);
            lowest(i, j) = static_cast<Word>(digits[0]);
            for (std::size_t t = 1; t < digits.size(); ++t) upper[t - 1](i, k) = static_cast<Word>(digits[t]);
        }
    });
    lowest_plane_ = Packed<Word>(lowest.view(), Layout::transposed, context);
    for (Grid<Word>& plane : upper)
        upper_planes_.emplace_back(std::exchange(plane, {}).view(), Layout::transposed, context);
}

template <class Word>
Lift<Word>::Lift(const LiftingMatrices<Word>& matrices, View<const Integer> vectors, const Radix& radix,
                 Context& context)
    : matrices_(matrices),
      radix_(radix),
      context_(context),
      long_vectors_(vectors.rows()),
      residuals_(vectors.rows(), matrices.planes_ * matrices.plane_stride_),
      quotients_(vectors.rows(), entries().held()),
      residues_(vectors.rows(), entries()),
      new_digits_(vectors.rows(), entries()),
      long_digits_(vectors.rows(), matrices.long_columns_.size()),
      digits_(vectors.rows()),
      record_(context, {"lifting", 1}, matrices.a_, matrices.layout_, radix.base(), sizeof(Word), vectors) {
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
        long_vectors_[j] = Digits<double>(radix.digits_for(bits + 1), held.size());
        parallel_for(context, held.size(), static_cast<double>(bits), [&](std::size_t i) {
            const std::vector<std::int32_t> digits = radix.split(vector[held[i]]);
            for (std::size_t t = 0; t < digits.size(); ++t) long_vectors_[j](t, i) = digits[t];
        });
    }
    // Saved residuals have taken in their digit of a long vector.
    const bool is_resumed = record_.load([this](Archive& archive) { describe_state(archive); });
    take_residues(0, held.size(), is_resumed ? SIZE_MAX : 0);
    resumed_ = found_;
}

template <class Word>
void Lift<Word>::describe_state(Archive& archive) {
    std::size_t found = found_;
    archive(found);
    reserve(found);
    found_ = found;
    for (Digits<Word>& digits : digits_) archive_columns(archive, digits.view().row_range(0, found), entries());
    for (std::size_t t = 0; t < matrices_.planes_; ++t)
        archive_columns(archive, residuals_.view().block(0, t * matrices_.plane_stride_, size(), entries().held()),
                        entries());
}

template <class Word>
std::vector<Digits<Word>> Lift<Word>::take_digits() {
    if (found_ != resumed_) record_.finish([this](Archive& archive) { describe_state(archive); });
    return std::move(digits_);
}

template <class Word>
void Lift<Word>::reserve(std::size_t length) {
    if (length <= digits_.front().rows()) return;
    // Rows that are never written take no memory.
    const std::size_t held = entries().held();
    context_.require_memory(real(size() * length) * real(held * sizeof(Word)), "lifting");
    parallel_for(context_, size(), real(found_ * held * sizeof(Word)) / 2, [&](std::size_t j) {
        Digits<Word> larger(2 * length, held, Use::partial);
        for (std::size_t t = 0; t < found_; ++t) std::copy_n(digits_[j].row(t), held, larger.row(t));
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
    reserve(length);
    while (found_ < length) {
        step();
        ++context_.tally.events[Event::lifted_digit];
        if (found_++ % 8 == 0) context_.poll();
        if (found_ % 16 == 0 && record_.is_due()) record_.save([this](Archive& archive) { describe_state(archive); });
    }
}

template <class Word>
void Lift<Word>::step() {
    // Each thread keeps the same entries in every step, so only the residues and the new digits pass between
    // processors.
    const std::size_t width = strip_width(context_);
    const std::size_t strips = matrices_.plane_stride_ / width;
    const std::size_t held = entries().held();
    const double both = step_nanoseconds() / real(ceil_div(entries().count(), width));
    const double share = 1 / real(1 + matrices_.planes_);
    const View<const Word> residues = residues_.gather();
    parallel_ranges(context_, strips, both * share, [&](std::size_t begin, std::size_t end) {
        find_digits(residues, begin * width, std::min(end * width, held));
    });
    const View<const Word> digits = new_digits_.gather();
    for (std::size_t j = 0; j < size(); ++j) {
        for (std::size_t k = 0; k < long_digits_.cols(); ++k)
            long_digits_(j, k) = digits(j, matrices_.long_columns_[k]);
    }
    parallel_ranges(context_, strips, both * (1 - share), [&](std::size_t begin, std::size_t end) {
        update_residuals(digits, begin * width, std::min(end * width, held));
        take_residues(begin * width, std::min(end * width, held), found_ + 1);
    });
}

template <class Word>
void Lift<Word>::find_digits(View<const Word> residues, std::size_t begin, std::size_t end) {
    const View<Word> digits = new_digits_.own().col_range(begin, end);
    for (std::size_t j = 0; j < size(); ++j) std::fill_n(digits.row(j), end - begin, 0);
    matrices_.inverse_.subtract_product_mod(digits, residues, radix_.modulus(), context_, begin);
    for (std::size_t j = 0; j < size(); ++j) std::copy_n(digits.row(j), end - begin, &digits_[j](found_, begin));
}

template <class Word>
void Lift<Word>::update_residuals(View<const Word> digits, std::size_t begin, std::size_t end) {
    const std::size_t stride = matrices_.plane_stride_;
    const std::size_t count = end - begin;
    const View<double> residuals = residuals_.view();
    matrices_.lowest_plane_.add_product(residuals.col_range(begin, end), 1, digits, matrices_.max_term_, context_, 0,
                                        begin);
    for (std::size_t t = 1; t < matrices_.planes_; ++t) {
        matrices_.upper_planes_[t - 1].add_product(residuals.col_range(t * stride + begin, t * stride + end), 1,
                                                   long_digits_.view().col_range(0, matrices_.plane_columns_[t - 1]),
                                                   matrices_.max_term_, context_, 0, begin);
    }
    // Dividing by p is exact in the lowest plane, and moves each other plane down.
    for (std::size_t j = 0; j < size(); ++j) {
        double* plane = &residuals_(j, begin);
        RowOperations(context_).divide(plane, plane, &residues_.own()(j, begin), count, radix_.modulus());
        if (matrices_.planes_ == 1) continue;
        RowOperations(context_).add_multiple(plane, plane + stride, count, 1);
        for (std::size_t t = 1; t + 1 < matrices_.planes_; ++t)
            std::copy_n(plane + (t + 1) * stride, count, plane + t * stride);
        std::fill_n(plane + (matrices_.planes_ - 1) * stride, count, 0);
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

template class LiftingMatrices<Short>;
template class LiftingMatrices<double>;
template class Lift<Short>;
template class Lift<double>;

}  // namespace smith::detail
