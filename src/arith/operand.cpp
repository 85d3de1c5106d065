#include "arith/operand.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "arith/scans.hpp"
#include "arith/shortener.hpp"
#include "backend/parallel.hpp"
#include "runtime/checkpoint/divided_records.hpp"

namespace smith::detail {
namespace {

std::size_t length_of(const Integer& x) { return bit_length(x); }
std::size_t length_of(std::int32_t x) { return std::bit_width(static_cast<std::uint32_t>(std::abs(x))); }

}  // namespace

Operand::Operand(Divided a, Context& context) : entries_(std::move(a)) {
    if (!entries_.shorts()) bits_ = entries_.bits(context);
    if (fits_shorts()) {
        entries_ = entries_.in_shorts(context);
        largest_short_ = division().joined(largest_size(shorts(), context), std::ranges::max);
        bits_ = std::bit_width(largest_short_);
        return;
    }
    row_bits_.resize(rows());
    column_bits_.resize(cols());
    entries_.visit([&](auto own) {
        parallel_for(context, own.rows(), rate::scalar_update * real(cols()), [&](std::size_t i) {
            std::vector<Integer> room;
            row_bits_[division().line(i)] = max_bit_length(entries_.own_row(i, room));
        });
        parallel_ranges(context, cols(), rate::scalar_update * real(own.rows()),
                        [&](std::size_t begin, std::size_t end) {
                            for (std::size_t i = 0; i < own.rows(); ++i) {
                                for (std::size_t j = begin; j < end; ++j)
                                    column_bits_[j] = std::max(column_bits_[j], length_of(own(i, j)));
                            }
                        });
    });
    division().join(std::span(row_bits_), std::plus());
    division().join(std::span(column_bits_), std::ranges::max);
}

void Operand::describe(Archive& archive) const {
    if (!hash_) hash_ = fits_shorts() ? hash_of_divided(shorts(), division()) : entries_.hash();
    archive(fits_shorts(), *hash_);
}

Matrix Operand::times(const Matrix& columns, Context& context) const {
    return divided_times(entries_, columns, context);
}

Sizes Operand::sizes(Layout layout) const {
    const Indices& lengths = line_bits(layout);
    const double share =
        lengths.empty() ? 1 : real(std::reduce(lengths.begin(), lengths.end())) / real(lengths.size() * bits_);
    return layout == Layout::plain ? Sizes{rows(), cols(), bits_, share} : Sizes{cols(), rows(), bits_, share};
}

template <class Word>
Grid<Word> Operand::residues(const Zmod<Word>& ring) const {
    Grid<Word> result(division().held(), cols());
    const double entry_nanoseconds = fits_shorts() ? 0.4 : 2 + static_cast<double>(bits_) / 32;
    const double nanoseconds = entry_nanoseconds * static_cast<double>(cols());
    if constexpr (std::is_same_v<Word, Integer> || std::is_same_v<Word, Long>) {
        parallel_for(ring.context(), result.rows(), nanoseconds, [&](std::size_t i) {
            std::vector<Integer> room;
            const std::span<const Integer> row = entries_.own_row(i, room);
            for (std::size_t j = 0; j < cols(); ++j) result(i, j) = ring.from_integer(row[j]);
        });
    } else if (fits_shorts()) {
        parallel_for(ring.context(), result.rows(), nanoseconds, [&](std::size_t i) {
            std::copy_n(shorts().row(i), cols(), result.row(i));
            ring.combine(result.row(i), result.row(i), cols(), 0, 1);
        });
    } else {
        const Shortener shorten(*raw(ring.modulus()), bits_);
        const Modulus m = modulus_of(static_cast<double>(*raw(ring.modulus())));
        parallel_ranges(ring.context(), result.rows(), nanoseconds, [&](std::size_t begin, std::size_t end) {
            std::vector<double> values(cols());
            std::vector<Integer> room;
            for (std::size_t i = begin; i < end; ++i) {
                std::ranges::transform(entries_.own_row(i, room), values.begin(), std::cref(shorten));
                RowOperations(ring.context()).divide(values.data(), values.data(), result.row(i), cols(), m);
            }
        });
    }
    return result;
}

template Grid<Short> Operand::residues(const Zmod<Short>&) const;
template Grid<double> Operand::residues(const Zmod<double>&) const;
template Grid<Long> Operand::residues(const Zmod<Long>&) const;
template Grid<Integer> Operand::residues(const Zmod<Integer>&) const;

}  // namespace smith::detail
