#include "arith/operand.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "arith/shortener.hpp"
#include "backend/parallel.hpp"
#include "runtime/checkpoint/divided_records.hpp"

namespace smith::detail {

Operand::Operand(Divided a, Context& context)
    : entries_(std::move(a)),
      held_(context.reserve(sizeof(Short) * real(rows()) * real(cols()) / real(division().holders()),
                            "reading the matrix")),
      shorts_(own().rows(), cols()) {
    Indices lengths(rows());
    std::vector<Short> largest_of_row(own().rows());
    parallel_for(context, own().rows(), static_cast<double>(cols()), [&](std::size_t i) {
        const std::span<const Integer> row = own().row(i);
        const std::size_t bits = max_bit_length(row);
        Short largest = 0;
        if (bits < 16) {
            Short* shorts = shorts_.row(i);
            for (std::size_t j = 0; j < row.size(); ++j) shorts[j] = static_cast<Short>(*raw(row[j]));
            for (std::size_t j = 0; j < row.size(); ++j) {
                largest = std::max(largest, std::max(shorts[j], static_cast<Short>(-shorts[j])));
            }
        }
        lengths[division().line(i)] = bits;
        largest_of_row[i] = largest;
    });
    division().join(std::span(lengths), std::plus());
    for (const std::size_t length : lengths) bits_ = std::max(bits_, length);
    if (fits_shorts()) {
        for (const Short largest : largest_of_row) largest_short_ = std::max(largest_short_, largest);
        largest_short_ = division().joined(largest_short_, std::ranges::max);
        return;
    }
    shorts_ = {};
    held_ = {};
    row_bits_ = std::move(lengths);
    column_bits_.resize(cols());
    parallel_ranges(context, cols(), rate::scalar_update * real(own().rows()), [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = 0; i < own().rows(); ++i) {
            for (std::size_t j = begin; j < end; ++j)
                column_bits_[j] = std::max(column_bits_[j], bit_length(own()(i, j)));
        }
    });
    division().join(std::span(column_bits_), std::ranges::max);
}

void Operand::describe(Archive& archive) const {
    if (!hash_)
        hash_ = fits_shorts() ? hash_of_divided(shorts(), division()) : hash_of_divided(view(own()), division());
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
    Grid<Word> result(own().rows(), cols());
    const double entry_nanoseconds = fits_shorts() ? 0.4 : 2 + static_cast<double>(bits_) / 32;
    const double nanoseconds = entry_nanoseconds * static_cast<double>(cols());
    if constexpr (std::is_same_v<Word, Integer> || std::is_same_v<Word, Long>) {
        parallel_for(ring.context(), result.rows(), nanoseconds, [&](std::size_t i) {
            for (std::size_t j = 0; j < cols(); ++j) result(i, j) = ring.from_integer(own()(i, j));
        });
    } else if (fits_shorts()) {
        parallel_for(ring.context(), result.rows(), nanoseconds, [&](std::size_t i) {
            std::copy_n(shorts_.row(i), cols(), result.row(i));
            ring.combine(result.row(i), result.row(i), cols(), 0, 1);
        });
    } else {
        const Shortener shorten(*raw(ring.modulus()), bits_);
        const Modulus m = modulus_of(static_cast<double>(*raw(ring.modulus())));
        parallel_ranges(ring.context(), result.rows(), nanoseconds, [&](std::size_t begin, std::size_t end) {
            std::vector<double> values(cols());
            for (std::size_t i = begin; i < end; ++i) {
                for (std::size_t j = 0; j < cols(); ++j) values[j] = shorten(own()(i, j));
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
