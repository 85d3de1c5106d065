// A rank that holds some rows of A and of its inverse computes those entries of each vector. Each thread keeps the same
// entries in every step, so only the residues and the new digits pass between processors.
#include "lifting/dense_inverse.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "lifting/packed_lines.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// A and its inverse, packed once for every step of every lift.
template <class Word>
class DenseStep final : public LiftingStep<Word> {
public:
    /// `inverse` is packed for the plain layout.
    DenseStep(const Operand& a, const Packed<Word>& inverse, Layout layout, const Radix& radix, Context& context);

    [[nodiscard]] StepCost cost() const override { return step_cost_; }
    [[nodiscard]] std::size_t planes() const override { return planes_; }
    [[nodiscard]] std::size_t plane_stride() const override { return plane_stride_; }

    void solve(DividedVectors<Word>& residues, View<Word> digits, RangeFunction then) const override {
        const View<const Word> all = residues.gather();
        for_each_strip(all.rows(), 1, [&](std::size_t begin, std::size_t end) {
            for (std::size_t j = 0; j < all.rows(); ++j) std::fill_n(&digits(j, begin), end - begin, 0);
            inverse_.subtract_product_mod(digits.col_range(begin, end), all, radix_.modulus(), context_, begin);
            then(begin, end);
        });
    }

    void add_product(DividedVectors<Word>& digits, View<double> sums, RangeFunction then) const override {
        const View<const Word> all = digits.gather();
        Grid<Word> at_long_columns =
            long_columns_.empty() ? Grid<Word>() : Grid<Word>(all.rows(), long_columns_.size());
        for (std::size_t j = 0; j < at_long_columns.rows(); ++j) {
            for (std::size_t k = 0; k < long_columns_.size(); ++k) at_long_columns(j, k) = all(j, long_columns_[k]);
        }
        for_each_strip(all.rows(), planes_, [&](std::size_t begin, std::size_t end) {
            // The digits were chosen to make the lowest plane a multiple of p.
            lowest_plane_.complete_multiples(sums.col_range(begin, end), all, max_term_, radix_.modulus(), context_,
                                             begin);
            for (std::size_t t = 1; t < planes_; ++t) {
                upper_planes_[t - 1].add_product(sums.col_range(t * plane_stride_ + begin, t * plane_stride_ + end), 1,
                                                 at_long_columns.view().col_range(0, plane_columns_[t - 1]), max_term_,
                                                 context_, 0, begin);
            }
            then(begin, end);
        });
    }

private:
    /// On the held entries, for that many of the products of a step.
    template <class Body>
    void for_each_strip(std::size_t vectors, std::size_t products, const Body& body) const {
        const std::size_t width = strip_width(context_);
        const double nanoseconds = step_cost_.nanoseconds(vectors) / real(ceil_div(entries_.count(), width));
        parallel_ranges(
            context_, plane_stride_ / width, nanoseconds * real(products) / real(1 + planes_),
            [&](std::size_t begin, std::size_t end) { body(begin * width, std::min(end * width, entries_.held())); });
    }

    const Radix& radix_;
    Context& context_;
    Division entries_;
    /// Long entries are cut into digits, one plane for each.
    std::size_t planes_;
    /// Each plane starts on a strip of its own.
    std::size_t plane_stride_;
    double max_term_;
    /// The columns that reach past the lowest plane, the longest first. Each upper plane holds those that reach it.
    Indices long_columns_;
    Indices plane_columns_;
    StepCost step_cost_;
    Reservation held_;
    Packed<Word> lowest_plane_;
    std::vector<Packed<Word>> upper_planes_;
    Packed<Word> flipped_inverse_;
    const Packed<Word>& inverse_;
};

template <class Word>
DenseStep<Word>::DenseStep(const Operand& a, const Packed<Word>& inverse, Layout layout, const Radix& radix,
                           Context& context)
    : radix_(radix),
      context_(context),
      entries_(a.division()),
      planes_(a.fits_shorts() ? 1 : radix.digits_for(a.bits() + 1)),
      plane_stride_(round_up(entries_.held(), strip_width(context))),
      max_term_(radix.largest_digit() * (a.fits_shorts() ? a.largest_short() : radix.largest_digit())),
      step_cost_(Model(a.sizes(layout), context).digit_step()),
      inverse_(layout == Layout::plain ? inverse : flipped_inverse_) {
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
    const double words = real(n) * real((layout == Layout::plain ? n : 2 * n) +
                                        std::reduce(plane_columns_.begin(), plane_columns_.end()));
    held_ = context.reserve(sizeof(Word) * words / real(entries_.holders()), "lifting");
    if (layout == Layout::transposed) flipped_inverse_ = flip_lines(inverse, entries_, context);
    if constexpr (is_short<Word>) {
        if (a.fits_shorts()) {
            lowest_plane_ = pack_lines(a.shorts(), entries_, layout, context);
            return;
        }
    }
    const Divided lines = layout == Layout::plain || !a.is_divided()
                              ? a.entries().widened(context)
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
class DenseInverse final : public InverseModulo<Word> {
public:
    DenseInverse(std::shared_ptr<const Operand> a, std::size_t prime, Integer determinant, View<const Word> inverse,
                 Context& context)
        : InverseModulo<Word>(prime, std::move(determinant)),
          a_(std::move(a)),
          held_(context.reserve(sizeof(Word) * real(a_->rows()) * real(a_->rows()) / real(a_->division().holders()),
                                "the inverse")),
          inverse_(pack_lines(inverse.block(0, 0, a_->division().held(), a_->rows()), a_->division(), Layout::plain,
                              context)) {}

    [[nodiscard]] const Operator& matrix() const override { return *a_; }

    [[nodiscard]] std::unique_ptr<LiftingStep<Word>> prepare(Layout layout, Context& context) const override {
        return std::make_unique<DenseStep<Word>>(*a_, inverse_, layout, this->radix(), context);
    }

private:
    std::shared_ptr<const Operand> a_;
    Reservation held_;
    Packed<Word> inverse_;
};

}  // namespace

template <class Word>
std::shared_ptr<const InverseModulo<Word>> dense_inverse(std::shared_ptr<const Operand> a, std::size_t prime,
                                                         Integer determinant, Grid<Word> inverse, Context& context) {
    return std::make_shared<DenseInverse<Word>>(std::move(a), prime, std::move(determinant), inverse.view(), context);
}

template std::shared_ptr<const InverseModulo<Short>> dense_inverse(std::shared_ptr<const Operand>, std::size_t, Integer,
                                                                   Grid<Short>, Context&);
template std::shared_ptr<const InverseModulo<double>> dense_inverse(std::shared_ptr<const Operand>, std::size_t,
                                                                    Integer, Grid<double>, Context&);

}  // namespace smith::detail
