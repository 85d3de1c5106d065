#include "modular/operand.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "backend/parallel.hpp"
#include "modular/shortener.hpp"

namespace smith::detail {

Operand::Operand(const Matrix& a, Context& context) : matrix_(a) { read(context); }
Operand::Operand(Matrix&& a, Context& context) : owned_(std::move(a)), matrix_(owned_) { read(context); }

void Operand::read(Context& context) {
    shorts_ = Grid<Short>(rows(), cols());
    std::vector<std::pair<std::size_t, Short>> row_sizes(rows());
    parallel_for(context, rows(), static_cast<double>(cols()), [&](std::size_t i) {
        const std::span<const Integer> row = matrix_.row(i);
        const std::size_t bits = max_bit_length(row);
        Short largest = 0;
        if (bits < 16) {
            Short* shorts = shorts_.row(i);
            for (std::size_t j = 0; j < row.size(); ++j) shorts[j] = static_cast<Short>(*raw(row[j]));
            for (std::size_t j = 0; j < row.size(); ++j) {
                largest = std::max(largest, std::max(shorts[j], static_cast<Short>(-shorts[j])));
            }
        }
        row_sizes[i] = {bits, largest};
    });
    if (rows() != 0) std::tie(bits_, largest_short_) = *std::max_element(row_sizes.begin(), row_sizes.end());
    if (fits_shorts()) return;
    shorts_ = {};
    for (const auto& [bits, largest] : row_sizes) row_bits_.push_back(bits);
    column_bits_.resize(cols());
    parallel_ranges(context, cols(), rate::scalar_update * real(rows()), [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = 0; i < rows(); ++i) {
            for (std::size_t j = begin; j < end; ++j)
                column_bits_[j] = std::max(column_bits_[j], bit_length(matrix_(i, j)));
        }
    });
}

Sizes Operand::sizes(Layout layout) const {
    const Indices& lengths = line_bits(layout);
    const double share =
        lengths.empty() ? 1 : real(std::reduce(lengths.begin(), lengths.end())) / real(lengths.size() * bits_);
    return layout == Layout::plain ? Sizes{rows(), cols(), bits_, share} : Sizes{cols(), rows(), bits_, share};
}

template <class Word>
Grid<Word> Operand::residues(const Ring<Word>& ring) const {
    Grid<Word> result(rows(), cols());
    const double entry_nanoseconds = fits_shorts() ? 0.4 : 2 + static_cast<double>(bits_) / 32;
    const double nanoseconds = entry_nanoseconds * static_cast<double>(cols());
    if constexpr (std::is_same_v<Word, Integer> || std::is_same_v<Word, Long>) {
        parallel_for(ring.context(), rows(), nanoseconds, [&](std::size_t i) {
            for (std::size_t j = 0; j < cols(); ++j) result(i, j) = ring.from_integer(matrix_(i, j));
        });
    } else if (fits_shorts()) {
        parallel_for(ring.context(), rows(), nanoseconds, [&](std::size_t i) {
            std::copy_n(shorts_.row(i), cols(), result.row(i));
            ring.combine(result.row(i), result.row(i), cols(), 0, 1);
        });
    } else {
        const Shortener shorten(*raw(ring.modulus()), bits_);
        const Modulus m = modulus_of(static_cast<double>(*raw(ring.modulus())));
        parallel_ranges(ring.context(), rows(), nanoseconds, [&](std::size_t begin, std::size_t end) {
            std::vector<double> values(cols());
            for (std::size_t i = begin; i < end; ++i) {
                for (std::size_t j = 0; j < cols(); ++j) values[j] = shorten(matrix_(i, j));
                RowOperations(ring.context()).divide(values.data(), values.data(), result.row(i), cols(), m);
            }
        });
    }
    return result;
}

template Grid<Short> Operand::residues(const Ring<Short>&) const;
template Grid<double> Operand::residues(const Ring<double>&) const;
template Grid<Long> Operand::residues(const Ring<Long>&) const;
template Grid<Integer> Operand::residues(const Ring<Integer>&) const;

}  // namespace smith::detail
