// Recursion on the rows turns nearly all of the work into products. Only those go to the BLAS, so an error analysis
// need not trust its triangular solves.
#include "backend/cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "backend/bytes.hpp"
#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t leaf_rows = 8;
/// A whole matrix of up to this order is one leaf. Its products would save a hundredth of what starting the BLAS takes.
constexpr std::size_t largest_single_leaf = 112;

/// The columns of a band that one thread takes.
constexpr std::size_t piece_columns = 512;

/// Calls body(top, bottom) on bands of that height which cover [first, last).
template <class Body>
void for_each_band(std::size_t first, std::size_t last, std::size_t height, const Body& body) {
    for (; first < last; first += height) body(first, std::min(first + height, last));
}

/// Part of a band of the triangle: its rows from `top`, which are stored from `place`, and some columns.
struct Piece {
    std::size_t top, place, rows, left, right;

    [[nodiscard]] View<double> of(View<double> h) const { return h.block(place, left, rows, right - left); }
};

/// Calls body(piece) on the held bands in [first, last), where they meet the columns [left, right) of the triangle. The
/// shapes do not depend on the ranks or the threads. Each entry of a piece takes `depth` products.
template <class Body>
void for_each_piece(const Division& rows, std::size_t first, std::size_t last, std::size_t left, std::size_t right,
                    std::size_t depth, Context& context, const Body& body) {
    std::vector<Piece> pieces;
    for_each_band(first, last, gram_band, [&](std::size_t top, std::size_t bottom) {
        if (!rows.holds(top)) return;
        for_each_band(std::max(top, left), right, piece_columns, [&](std::size_t begin, std::size_t end) {
            pieces.push_back({top, rows.place(top), bottom - top, begin, end});
        });
    });
    // A few pieces leave the threads to the products within them.
    const double nanoseconds = pieces.size() < 4 ? 0 : static_cast<double>(gram_band * piece_columns * depth) / 30;
    parallel_for(
        context, pieces.size(), nanoseconds, [&](std::size_t k) { body(pieces[k]); }, IndexCosts::uneven);
}

/// Calls add(h, left operand, some rows of B, the first of those) for all rows of B in turn. The left operand has the
/// rows of B that belong to the held rows of H, as far as they have passed.
template <class Word, class Add>
Grid<double> gram_by_columns(View<const Word> b, const Division& rows, const Add& add) {
    const std::size_t n = rows.count();
    const Division dealt = gram_rows(rows);
    Grid<double> h = triangle_of(dealt);
    Grid<Word> kept(rows.is_divided() ? dealt.held() : 0, b.cols());
    Grid<Word> room;
    for_each_band(0, n, 2 * gram_band, [&](std::size_t top, std::size_t bottom) {
        const View<const Word> passing = rows.row_range(b, top, bottom, room);
        for (std::size_t i = top; rows.is_divided() && i < bottom; ++i) {
            if (dealt.holds(i)) std::copy_n(passing.row(i - top), b.cols(), kept.row(dealt.place(i)));
        }
        add(h.view(), rows.is_divided() ? View<const Word>(kept.view()) : b, passing, top);
    });
    return h;
}

/// Factors a band of rows that holds the Schur complement of those above: first its square on the diagonal, and then
/// any columns to the right of that.
class Band {
public:
    Band(View<double> square, double least_pivot, bool is_one_leaf, Context& context)
        : square_(square), least_pivot_(least_pivot), context_(context), reciprocals_(square.rows()) {
        is_one_leaf ? factor_leaf(0, square.rows()) : factor(0, square.rows());
    }

    [[nodiscard]] bool is_definite() const { return std::ranges::count(reciprocals_, 0) == 0; }
    void extend(View<double> columns) const { extend(columns, 0, square_.rows()); }

private:
    static std::size_t middle_of(std::size_t top, std::size_t bottom) {
        return top + round_up((bottom - top) / 2, leaf_rows);
    }

    void factor(std::size_t top, std::size_t bottom) {
        if (bottom - top <= leaf_rows) return factor_leaf(top, bottom);
        const std::size_t middle = middle_of(top, bottom);
        factor(top, middle);
        subtract_upper_rows(square_.col_range(middle, square_.cols()), top, middle, bottom);
        factor(middle, bottom);
    }

    void factor_leaf(std::size_t top, std::size_t bottom) {
        for (std::size_t k = top; k < bottom; ++k) {
            // Dividing the rest of the row by a false pivot could overflow, so it becomes zero.
            const bool is_true = square_(k, k) > least_pivot_;
            square_(k, k) = std::sqrt(is_true ? square_(k, k) : least_pivot_);
            reciprocals_[k] = is_true ? 1 / square_(k, k) : 0;
            finish_row(square_.col_range(k + 1, square_.cols()), k, k + 1);
            for (std::size_t i = k + 1; i < bottom; ++i)
                RowOperations(context_).add_multiple(&square_(i, i), &square_(k, i), square_.cols() - i,
                                                     -square_(k, i));
        }
    }

    void extend(View<double> columns, std::size_t top, std::size_t bottom) const {
        if (bottom - top > leaf_rows) {
            const std::size_t middle = middle_of(top, bottom);
            extend(columns, top, middle);
            subtract_upper_rows(columns, top, middle, bottom);
            return extend(columns, middle, bottom);
        }
        for (std::size_t k = top; k < bottom; ++k) finish_row(columns, k, bottom);
    }

    void subtract_upper_rows(View<double> columns, std::size_t top, std::size_t middle, std::size_t bottom) const {
        add_real_product(columns.row_range(middle, bottom), -1,
                         square_.row_range(top, middle).col_range(middle, bottom), columns.row_range(top, middle),
                         Transposed::left, context_);
    }

    /// Scales row k, and takes it off the rows below it in its leaf.
    void finish_row(View<double> columns, std::size_t k, std::size_t bottom) const {
        double* row = columns.row(k);
        const double reciprocal = reciprocals_[k];
        if (reciprocal == 0) std::fill_n(row, columns.cols(), 0);
        for (std::size_t j = 0; j < columns.cols(); ++j) row[j] *= reciprocal;
        for (std::size_t i = k + 1; i < bottom; ++i)
            RowOperations(context_).add_multiple(columns.row(i), row, columns.cols(), -square_(k, i));
    }

    View<double> square_;
    double least_pivot_;
    Context& context_;
    /// Of the diagonal; 0 where the pivot was raised.
    std::vector<double> reciprocals_;
};

}  // namespace

Division gram_rows(const Division& rows) { return rows.of(rows.count(), gram_band); }

Grid<double> triangle_of(const Division& dealt) {
    // Below this order a row is too short to leave many pages untouched.
    constexpr std::size_t least_saving_order = 1500;
    return {dealt.held(), dealt.count(), dealt.count() < least_saving_order ? Use::whole : Use::partial};
}

Grid<double> gram_matrix(View<const Short> b, const Division& rows, double largest, Context& context) {
    const Division dealt = gram_rows(rows);
    const bool is_in_bytes = has_fast_bytes(context) && rows.count() > gram_band && largest <= 128 &&
                             rows.all_agree(largest < 128 || fits_bytes(b));
    const auto add = [&](View<double> h, View<const Short> left, View<const Short> passing, std::size_t first) {
        const auto add_bands = [&](const auto& add_product) {
            for_each_band(first, first + passing.rows(), gram_band, [&](std::size_t begin, std::size_t end) {
                add_product(h.block(0, begin, dealt.place(end), end - begin), left.row_range(0, dealt.place(end)),
                            begin - first);
            });
        };
        if (is_in_bytes) {
            const PackedBytes transposed(passing, Layout::transposed, context);
            return add_bands([&](auto c, auto a, std::size_t at) { transposed.add_product(c, a, context, at); });
        }
        const Packed<Short> transposed(passing, Layout::transposed, context);
        add_bands([&](auto c, auto a, std::size_t at) {
            transposed.add_product(c, 1, a, largest * largest, context, 0, at);
        });
    };
    return gram_by_columns(b, rows, add);
}

Grid<double> gram_matrix(View<const double> b, const Division& rows, Context& context) {
    const Division dealt = gram_rows(rows);
    return gram_by_columns(
        b, rows, [&](View<double> h, View<const double> left, View<const double> passing, std::size_t first) {
            const std::size_t last = first + passing.rows();
            for_each_piece(dealt, 0, last, first, last, b.cols(), context, [&](const Piece& piece) {
                add_real_product(piece.of(h), 1, left.row_range(piece.place, piece.place + piece.rows),
                                 passing.row_range(piece.left - first, piece.right - first), Transposed::right,
                                 context);
            });
        });
}

bool cholesky(View<double> h, const Division& rows, double least_pivot, Context& context) {
    const std::size_t n = h.cols();
    bool is_definite = true;
    Grid<double> room;
    for_each_band(0, rows.count(), gram_band, [&](std::size_t top, std::size_t bottom) {
        const std::size_t height = bottom - top;
        if (rows.holds(top)) {
            const View<double> own = h.row_range(rows.place(top), rows.place(bottom));
            const Band band(own.col_range(top, bottom), least_pivot, n <= largest_single_leaf, context);
            is_definite = is_definite && band.is_definite();
            constexpr std::size_t width = 128;
            parallel_for(context, ceil_div(n - bottom, width), static_cast<double>(height * height * width) / 20,
                         [&](std::size_t k) {
                             band.extend(own.col_range(bottom + k * width, std::min(bottom + (k + 1) * width, n)));
                         });
        }
        const View<const double> done = rows.row_range(h.col_range(bottom, n), top, bottom, room);
        for_each_piece(rows, bottom, rows.count(), bottom, n, height, context, [&](const Piece& piece) {
            add_real_product(piece.of(h), -1, done.block(0, piece.top - bottom, height, piece.rows),
                             done.col_range(piece.left - bottom, piece.right - bottom), Transposed::left, context);
        });
        context.poll(1 - std::pow(static_cast<double>(n - bottom) / static_cast<double>(n), 3));
    });
    return rows.all_agree(is_definite);
}

void invert_transpose(View<const double> r, View<double> inverse, Context& context) {
    const std::size_t n = r.rows();
    if (n <= 3 * leaf_rows) {
        for (std::size_t i = 0; i < n; ++i) {
            const double reciprocal = 1 / r(i, i);
            for (std::size_t k = 0; k < i; ++k) {
                const double factor = r(k, i) * reciprocal;
                for (std::size_t j = 0; j <= k; ++j) inverse(i, j) -= factor * inverse(k, j);
            }
            inverse(i, i) = reciprocal;
        }
        return;
    }
    const std::size_t half = round_up(n / 2, leaf_rows);
    const std::size_t rest = n - half;
    const View<double> first = inverse.block(0, 0, half, half);
    const View<double> second = inverse.block(half, half, rest, rest);
    invert_transpose(r.block(0, 0, half, half), first, context);
    invert_transpose(r.block(half, half, rest, rest), second, context);
    Grid<double> corner(rest, half);
    add_real_product(corner.view(), 1, r.block(0, half, half, rest), first, Transposed::left, context);
    add_real_product(inverse.block(half, 0, rest, half), -1, second, corner.view(), Transposed::neither, context);
}

}  // namespace smith::detail
