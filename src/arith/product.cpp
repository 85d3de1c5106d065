// Three exact ways to multiply integer matrices, of which multiply() takes the cheapest.
//
// By chunks, the rows of A and columns of B are cut so short that each sum stays exact in a double. By residues, the
// product is taken modulo enough primes to determine it.
#include "arith/product.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "arith/chunks.hpp"
#include "arith/rns.hpp"
#include "arith/scans.hpp"
#include "backend/exact_product.hpp"
#include "backend/parallel.hpp"
#include "backend/products.hpp"
#include "base/fmpz.hpp"
#include "base/primes.hpp"
#include "cost/model.hpp"

namespace smith::detail {
namespace {

/// Of the buffers and threads for one product of doubles.
constexpr double product_set_up = 130 * rate::integer_call;

/// The bit lengths of the rows of a left operand, or of the columns of a right one. Each is at least 1.
struct Lengths {
    Indices bits;

    static Lengths of_rows(const Matrix& a) {
        Lengths lengths{Indices(a.rows())};
        for (std::size_t i = 0; i < a.rows(); ++i) lengths.bits[i] = std::max<std::size_t>(1, max_bit_length(a.row(i)));
        return lengths;
    }

    static Lengths of_cols(const Matrix& b) {
        Lengths lengths{Indices(b.cols(), 1)};
        for (std::size_t k = 0; k < b.rows(); ++k) {
            for (std::size_t j = 0; j < b.cols(); ++j) {
                lengths.bits[j] = std::max(lengths.bits[j], bit_length(b(k, j)));
            }
        }
        return lengths;
    }

    [[nodiscard]] std::size_t longest() const { return *std::max_element(bits.begin(), bits.end()); }

    [[nodiscard]] double chunk_count(std::size_t width) const {
        std::size_t count = 0;
        for (const std::size_t length : bits) count += length <= width ? 1 : ceil_div(length, width);
        return static_cast<double>(count);
    }

    /// Where each line's chunks start, and then where the last one's end.
    [[nodiscard]] Indices chunk_starts(std::size_t width) const {
        Indices starts{0};
        for (const std::size_t length : bits) starts.push_back(starts.back() + ceil_div(length, width));
        return starts;
    }
};

struct ChunkWidths {
    std::size_t left, right;
};

/// The split of an exact sum's bits between the two operands that needs the fewest products.
ChunkWidths best_widths(const Lengths& left, const Lengths& right, std::size_t depth) {
    const std::size_t budget = 52 - std::bit_width(depth);
    const auto products = [&](std::size_t width) {
        return left.chunk_count(width) * right.chunk_count(budget - width);
    };
    std::size_t best = budget / 2;
    for (const std::size_t width : {left.longest(), budget - std::min(budget, right.longest())}) {
        if (width != 0 && width < budget && products(width) < products(best)) best = width;
    }
    // Where both sides have several chunks, equal widths save more in the joining than an odd bit is worth.
    const bool joins_diagonals = best == budget / 2 && std::min(left.longest(), right.longest()) > 4 * best;
    return {best, joins_diagonals ? best : budget - best};
}

/// An entry of the product, from the sums for all pairs of chunks.
Integer join_block(View<const double> block, ChunkWidths widths) {
    const std::size_t lines = std::min(block.rows(), block.cols());
    if (widths.left == widths.right && lines > 1 && lines <= longest_diagonal)
        return join_diagonals(block, widths.left);
    // Join along the longer side, and shift and add along the shorter.
    const bool is_wide = block.cols() >= block.rows();
    Integer entry;
    for (std::size_t line = lines; line-- > 0;) {
        Integer part = is_wide ? join_chunks(block.row(line), block.cols(), 1, widths.right)
                               : join_chunks(&block(0, line), block.rows(), block.stride(), widths.left);
        if (!is_zero(entry)) {
            fmpz_mul_2exp(raw(entry), raw(entry), is_wide ? widths.left : widths.right);
            part += entry;
        }
        entry = std::move(part);
    }
    return entry;
}

Matrix multiply_chunks(const Matrix& a, const Matrix& b, const Lengths& left, const Lengths& right, Context& context) {
    const std::size_t depth = a.cols();
    const ChunkWidths widths = best_widths(left, right, depth);
    const Indices row_starts = left.chunk_starts(widths.left);
    const Indices col_starts = right.chunk_starts(widths.right);
    const std::size_t cols = col_starts.back();
    Grid<double> b_chunks(depth, cols);
    parallel_for(context, depth, 3 * static_cast<double>(cols), [&](std::size_t k) {
        for (std::size_t j = 0; j < b.cols(); ++j) {
            split_into_chunks(b(k, j), widths.right, &b_chunks(k, col_starts[j]), col_starts[j + 1] - col_starts[j], 1);
        }
    });
    Matrix c(a.rows(), b.cols());
    // By bands of rows, so that the chunks of the result never all exist at once.
    constexpr std::size_t band = 1024;
    for (std::size_t top = 0, bottom = 0; top < a.rows(); top = bottom) {
        while (bottom < a.rows() && row_starts[bottom] - row_starts[top] < band) ++bottom;
        Grid<double> a_chunks(row_starts[bottom] - row_starts[top], depth);
        const double chunks_per_row = static_cast<double>(a_chunks.rows()) / static_cast<double>(bottom - top);
        parallel_for(context, bottom - top, 3 * chunks_per_row * static_cast<double>(depth), [&](std::size_t offset) {
            const std::size_t i = top + offset;
            for (std::size_t k = 0; k < depth; ++k) {
                split_into_chunks(a(i, k), widths.left, &a_chunks(row_starts[i] - row_starts[top], k),
                                  row_starts[i + 1] - row_starts[i], a_chunks.view().stride());
            }
        });
        const auto multiply_columns = [&](std::size_t first, std::size_t last) {
            const View<const double> part = b_chunks.view().col_range(col_starts[first], col_starts[last]);
            Grid<double> sums(a_chunks.rows(), part.cols());
            add_exact_product(sums.view(), 1, a_chunks.view(), part, Transposed::neither, context);
            parallel_for(context, bottom - top, 6 * chunks_per_row * real(part.cols()), [&](std::size_t offset) {
                const std::size_t i = top + offset;
                const View<const double> rows =
                    sums.view().row_range(row_starts[i] - row_starts[top], row_starts[i + 1] - row_starts[top]);
                for (std::size_t j = first; j < last; ++j) {
                    const std::size_t start = col_starts[first];
                    c(i, j) = join_block(rows.col_range(col_starts[j] - start, col_starts[j + 1] - start), widths);
                }
            });
        };
        // The sums of a shallow product cost more to move than to make, and those of a few columns stay in the cache.
        // Such groups go to the threads, unless there are few or one takes too long to leave it unpolled.
        constexpr std::size_t shallow = 128;
        constexpr std::size_t group_chunks = 128;
        const std::size_t group = ceil_div(group_chunks * b.cols(), cols);
        const std::size_t groups = ceil_div(b.cols(), group);
        const double nanoseconds = real(a_chunks.rows() * group * ceil_div(right.longest(), widths.right)) *
                                   (real(depth) * rate::double_product + 6);
        if (depth > shallow || groups < std::max<std::size_t>(8, loop_threads(context) / 2) || nanoseconds > 100e6) {
            multiply_columns(0, b.cols());
            continue;
        }
        parallel_for(
            context, groups, nanoseconds,
            [&](std::size_t k) { multiply_columns(k * group, std::min((k + 1) * group, b.cols())); },
            IndexCosts::uneven);
    }
    return c;
}

}  // namespace

Matrix multiply_by_entries(const Matrix& a, const Matrix& b, Context& context) {
    Matrix c(a.rows(), b.cols());
    const std::size_t a_bits = max_bit_length(a.entries());
    const std::size_t b_bits = max_bit_length(b.entries());
    const bool fits_limbs = a_bits + b_bits + std::bit_width(a.cols()) <= 62;
    const double nanoseconds = static_cast<double>(a.cols()) *
                               (fits_limbs ? 1 : 10 + static_cast<double>((a_bits + 64) * (b_bits + 64)) / 8192);
    parallel_ranges(context, c.entries().size(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin / b.cols(); i * b.cols() < end; ++i) {
            const std::size_t first = std::max(begin, i * b.cols()) - i * b.cols();
            const std::size_t last = std::min(end - i * b.cols(), b.cols());
            for (std::size_t k = 0; k < a.cols(); ++k) {
                if (is_zero(a(i, k))) continue;
                for (std::size_t j = first; j < last; ++j) {
                    if (fits_limbs) {
                        *raw(c(i, j)) += *raw(a(i, k)) * *raw(b(k, j));
                    } else {
                        add_product(c(i, j), a(i, k), b(k, j));
                    }
                }
            }
        }
    });
    return c;
}

Matrix multiply_by_chunks(const Matrix& a, const Matrix& b, Context& context) {
    return multiply_chunks(a, b, Lengths::of_rows(a), Lengths::of_cols(b), context);
}

Matrix multiply_by_shorts(View<const Short> a, const Matrix& b, Context& context) {
    Matrix c(a.rows(), b.cols());
    if (a.empty() || b.entries().empty()) return c;
    // Sixteen products fit a 32-bit sum, and all of them a double.
    const std::uint32_t largest = std::max(largest_size(a, context), 1U);
    const std::size_t width =
        std::min<std::size_t>(15, std::min<std::size_t>(27, 52 - std::bit_width(a.cols())) - std::bit_width(largest));
    const Lengths lengths = Lengths::of_cols(b);
    constexpr std::size_t group_chunks = 1024;
    constexpr std::size_t band = 96;
    for (std::size_t first = 0, last = 0; first < b.cols(); first = last) {
        Indices starts{0};
        for (; last < b.cols() && starts.back() < group_chunks; ++last)
            starts.push_back(starts.back() + ceil_div(lengths.bits[last], width));
        Grid<Short> chunks(b.rows(), starts.back());
        parallel_ranges(context, b.rows(), 3 * real(chunks.cols()), [&](std::size_t begin, std::size_t end) {
            std::vector<double> row(chunks.cols());
            for (std::size_t k = begin; k < end; ++k) {
                for (std::size_t j = 0; first + j < last; ++j)
                    split_into_chunks(b(k, first + j), width, &row[starts[j]], starts[j + 1] - starts[j], 1);
                std::ranges::transform(row, chunks.row(k), [](double x) { return static_cast<Short>(x); });
            }
        });
        const Packed<Short> packed(chunks.view(), Layout::plain, context);
        const double nanoseconds = real(band * chunks.cols()) * (real(a.cols()) * rate::short_product + 6);
        parallel_for(context, ceil_div(a.rows(), band), nanoseconds, [&](std::size_t k) {
            const View<const Short> rows = a.row_range(k * band, std::min(a.rows(), (k + 1) * band));
            Grid<double> sums(rows.rows(), chunks.cols());
            packed.add_product(sums.view(), 1, rows, std::ldexp(largest, static_cast<int>(width)), context);
            for (std::size_t i = 0; i < rows.rows(); ++i) {
                for (std::size_t j = 0; first + j < last; ++j)
                    c(k * band + i, first + j) = join_chunks(&sums(i, starts[j]), starts[j + 1] - starts[j], 1, width);
            }
        });
    }
    return c;
}

Matrix multiply_by_residues(const Matrix& a, const Matrix& b, Context& context) {
    // Four times the largest possible entry, so that the reconstruction is exact.
    const std::size_t bits = max_bit_length(a.entries()) + max_bit_length(b.entries()) + std::bit_width(a.cols()) + 2;
    const auto primes = RnsBasis::consecutive_primes(exact_modulus_bound(a.cols()), power(2, bits));
    if (primes.empty()) return multiply_by_entries(a, b, context);
    const RnsBasis basis(primes, context);
    RnsMatrix c = basis.zeros(a.rows(), b.cols(), context);
    basis.add_product(c, 1, basis.to_residues(a, context), basis.to_residues(b, context), context);
    return basis.to_integers(c, context);
}

Matrix multiply(const Matrix& a, const Matrix& b, Context& context) {
    if (a.entries().empty() || b.entries().empty()) return Matrix(a.rows(), b.cols());
    const Lengths left = Lengths::of_rows(a);
    const Lengths right = Lengths::of_cols(b);
    const auto rows = static_cast<double>(a.rows());
    const auto depth = static_cast<double>(a.cols());
    const auto cols = static_cast<double>(b.cols());

    const double nonzeros = real(a.entries().size() - std::count(a.entries().begin(), a.entries().end(), 0));
    const double by_entries =
        nonzeros * cols *
        integer_product(64 * left.chunk_count(64) / rows - 64, 64 * right.chunk_count(64) / cols - 64);

    // Each chunk is cut out or joined by a few scalar operations, and each short side of a block by a call.
    const ChunkWidths widths = best_widths(left, right, a.cols());
    const double left_chunks = left.chunk_count(widths.left);
    const double right_chunks = right.chunk_count(widths.right);
    const double by_chunks =
        product_set_up + left_chunks * right_chunks * depth * rate::double_product +
        (1.5 * left_chunks * right_chunks + 2 * depth * (left_chunks + right_chunks)) * rate::scalar_update +
        2 * std::min(left_chunks * cols, rows * right_chunks) * rate::integer_call;

    // The operands are half as long as the result, so they convert in half the time.
    const double primes = real(left.longest() + right.longest()) / (double_digit_bits - 1) + 2;
    const double conversion = 6 * rate::scalar_update + 1.3 * primes * rate::double_product;
    const double by_residues = primes * (10 * product_set_up + rows * depth * cols * rate::double_product +
                                         (depth * (rows + cols) / 2 + rows * cols) * conversion);

    if (by_entries <= std::min(by_chunks, by_residues)) return multiply_by_entries(a, b, context);
    if (by_chunks <= by_residues) return multiply_chunks(a, b, left, right, context);
    return multiply_by_residues(a, b, context);
}

}  // namespace smith::detail
