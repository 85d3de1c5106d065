// Let Z = A22 - A21 A11^-1 A12. Each x in the group of A11 is M W x modulo 1, for the massager M and its witness W.
// Keep only their last few columns and rows, and let g be the largest order that this leaves out. Then
//
//     g Z = -g (A21 M) (W A11^-1 A12)    modulo 1,
//
// which takes one solution on the left for each row kept. If that is 0 then g Z is integral, so it is zero once it
// vanishes modulo a number larger than its entries. A bound on those comes from that on the inverse, and is short
// unless A11 is ill conditioned.
#include "certify/pairing.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

#include "arith/copies.hpp"
#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "certify/border.hpp"
#include "groups/modular_smith.hpp"
#include "lifting/radix.hpp"

namespace smith::detail {
namespace {

/// The solutions times s A12, a row for each column of A12.
Matrix project_on_border(const Solver& left, const Integer& s, const Divided& a, const RankBlock& block,
                         Context& context) {
    const Indices right = other_indices(block.cols, a.cols());
    // Every rank gets the columns, so they take a few at a time.
    const std::size_t width = a.is_divided() ? most_vectors : right.size();
    Matrix images(right.size(), left.size());
    for (std::size_t done = 0; done < right.size(); done += width) {
        const std::span some = std::span(right).subspan(done, std::min(width, right.size() - done));
        const Matrix columns = a.block(block.rows, {some.begin(), some.end()}, context, Layout::transposed);
        set_rows(images, index_range(done, done + some.size()), transpose(left.project(columns, s)));
    }
    return images;
}

/// Whether g A21 A11^-1 A12 is integral at the rows of A21 that this rank gets, with the columns of the massager from
/// `first` on.
bool is_pairing_integral(const Divided& a, const RankBlock& block, const Solver& solver, const Massager& massager,
                         std::size_t first, const Integer& g, Context& context) {
    const Indices kept = index_range(first, massager.S.size());
    if (kept.empty()) return true;
    Matrix u = select_rows(massager.U, kept);
    for (std::size_t i = 0; i < u.rows(); ++i) {
        for (Integer& entry : u.row(i)) entry = symmetric_mod(entry, massager.S[first + i]);
    }
    // Those rows are often short, but they no longer fit T.
    const Matrix m = select_columns(massager.M, kept);
    const Matrix minus_t = multiply(u, m, context);
    const std::unique_ptr<Solver> left = solver.transposed();
    const Integer s = left->append(u, massager.S.back());
    // The columns of U A11^-1 A12 are many, but a few generate them all.
    const Basis generators = modular_smith(project_on_border(*left, s, a, block, context), s, false, context);
    Matrix coordinates(kept.size(), generators.size());
    std::vector<Integer> orders;
    for (std::size_t k = 0; k < generators.size(); ++k) {
        // W = -T^-1 U, and T is unit upper triangular.
        const Integer& order = generators[k].order;
        for (std::size_t i = kept.size(); i-- > 0;) {
            Integer& entry = coordinates(i, k) = generators[k].vector[i];
            for (std::size_t j = i + 1; j < kept.size(); ++j) add_product(entry, minus_t(i, j), coordinates(j, k));
            reduce(entry, order);
        }
        orders.push_back(exact_quotient(order, gcd(order, g)));
    }
    // Reducing M W x before it meets A21 keeps the long products few.
    Matrix elements = multiply(m, coordinates, context);
    const double nanoseconds = real(orders.size()) * modular_product(bit_length(s));
    parallel_for(context, elements.rows(), nanoseconds, [&](std::size_t i) {
        for (std::size_t k = 0; k < orders.size(); ++k) reduce(elements(i, k), orders[k]);
    });
    bool is_integral = true;
    for (const Indices& band : border_bands(other_indices(block.rows, a.rows()), context)) {
        const Matrix images = own_times(a.part(band, block.cols, context), elements, context);
        for (std::size_t index = 0; index < images.entries().size() && is_integral; ++index)
            is_integral = divides(orders[index % orders.size()], images.entries()[index]);
    }
    return is_integral;
}

/// The 2-norm of `count` entries of a row, times that of as many of a column, is below 2 to this power.
std::int64_t line_product_bits(const Divided& a, std::size_t count, Context& context) {
    const std::size_t crude = std::bit_width(count) + 2 * a.bits(context);
    const std::optional<View<const Short>> shorts = a.shorts();
    if (!shorts) return static_cast<std::int64_t>(crude);
    std::vector<std::int64_t> of_columns(a.cols());
    std::int64_t of_row = 0;
    Pace pace(context);
    for (std::size_t i = 0; i < shorts->rows(); ++i) {
        pace.count(a.cols());
        std::int64_t sum = 0;
        for (std::size_t j = 0; j < a.cols(); ++j) {
            const std::int32_t square = (*shorts)(i, j) * (*shorts)(i, j);
            sum += square;
            of_columns[j] += square;
        }
        of_row = std::max(of_row, sum);
    }
    a.division().join(std::span(of_columns), std::plus());
    const Integer square = Integer(a.division().joined(of_row, std::ranges::max)) * std::ranges::max(of_columns);
    return static_cast<std::int64_t>(std::min(crude, ceil_div(bit_length(square), 2)));
}

/// Some rows of A at the columns of the block and at those of some solutions.
struct BorderBand {
    Divided inside;
    /// The held rows.
    Matrix outside;
};

bool vanishes_in_integers(const ModularSolutions& x, const BorderBand& band, Context& context) {
    Matrix z = own_times(band.inside, transposed(x.residues, context), context);
    std::atomic<bool> vanishes = true;
    parallel_for(context, z.rows(), 3 * rate::integer_call * real(z.cols()), [&](std::size_t i) {
        for (std::size_t j = 0; j < z.cols(); ++j) {
            if (!divides(x.modulus, z(i, j) -= band.outside(i, j))) vanishes = false;
        }
    });
    return vanishes;
}

/// The t-th grid has digit t of each entry, in the base of a short prime.
std::vector<Grid<Short>> planes_of(const Divided& x, const Radix& radix, std::size_t length, Context& context) {
    std::vector<Grid<Short>> planes;
    while (planes.size() < length) planes.emplace_back(x.division().held(), x.cols());
    parallel_for(context, length == 0 ? 0 : x.division().held(), 4 * rate::integer_call * real(x.cols()),
                 [&](std::size_t j) {
                     std::vector<std::int32_t> digits(length);
                     std::vector<Integer> room;
                     const std::span<const Integer> row = x.own_row(j, room);
                     for (std::size_t i = 0; i < x.cols(); ++i) {
                         radix.split_into(row[i], digits);
                         for (std::size_t t = 0; t < length; ++t) planes[t](j, i) = static_cast<Short>(digits[t]);
                     }
                 });
    return planes;
}

/// The entries of a band as they are if they fit shorts, and otherwise a plane for each of their digits.
struct PackedBand {
    PackedBand(const Divided& band, const Radix& radix, Context& context) : largest(radix.largest_digit()) {
        const Operand entries(band, context);
        if (entries.fits_shorts()) {
            planes.emplace_back(entries.shorts(), Layout::transposed, context);
            largest = std::max(1.0, entries.largest_short());
            return;
        }
        for (const Grid<Short>& plane : planes_of(band, radix, radix.digits_for(entries.bits() + 1), context))
            planes.emplace_back(plane.view(), Layout::transposed, context);
    }

    std::vector<Packed<Short>> planes;
    double largest;
};

/// The same for entries that are exact in doubles: as in lifting, the residual must be divisible after each digit.
bool vanishes_in_digits(const std::vector<Grid<Short>>& planes, const Radix& radix, const BorderBand& band,
                        Context& context) {
    const PackedBand packed(band.inside, radix, context);
    if (band.outside.rows() == 0) return true;
    const std::size_t count = band.outside.cols();
    const std::size_t height = band.outside.rows();
    constexpr std::size_t group = 48;
    std::atomic<bool> vanishes = true;
    const double nanoseconds =
        rate::short_product * real(group * planes.size() * packed.planes.size()) * real(height * band.inside.cols());
    parallel_for(context, ceil_div(count, group), nanoseconds, [&](std::size_t g) {
        const std::size_t first = g * group;
        Grid<double> residuals(std::min(group, count - first), height);
        for (std::size_t i = 0; i < height; ++i) {
            for (std::size_t j = 0; j < residuals.rows(); ++j)
                residuals(j, i) = -real(*raw(band.outside(i, first + j)));
        }
        std::vector<Short> remainders(height);
        for (std::size_t t = 0; t < planes.size(); ++t) {
            for (std::size_t u = 0; u <= t && u < packed.planes.size(); ++u) {
                packed.planes[u].add_product(residuals.view(), 1,
                                             planes[t - u].view().row_range(first, first + residuals.rows()),
                                             radix.largest_digit() * packed.largest, context);
            }
            for (std::size_t j = 0; j < residuals.rows(); ++j) {
                RowOperations(context).divide(residuals.row(j), residuals.row(j), remainders.data(), height,
                                              radix.modulus());
                if (std::ranges::count(remainders, 0) != std::ssize(remainders)) vanishes = false;
            }
        }
    });
    return vanishes;
}

}  // namespace

bool is_spanned_by_pairing(const Divided& a, const RankBlock& block, Solver& solver, const Outcome& of_block,
                           std::size_t generators, Context& context) {
    const Indices below = other_indices(block.rows, a.rows());
    const Indices right = other_indices(block.cols, a.cols());
    const std::vector<Integer>& orders = of_block.massager.S;
    const std::size_t first = orders.size() - generators;
    const Integer g = first == 0 ? 1 : orders[first - 1];
    if (!a.division().all_agree(is_pairing_integral(a, block, solver, of_block.massager, first, g, context)))
        return false;

    // |Z| <= |A| + |a row| |A11^-1| |a column|
    const auto entry_bits = static_cast<std::int64_t>(a.bits(context));
    const std::int64_t product_bits = line_product_bits(a, block.rank(), context) + of_block.inverse_bits;
    const std::size_t bits = bit_length(g) + static_cast<std::size_t>(std::max(entry_bits, product_bits)) + 1;
    context.record_step([&] {
        return "a pairing of " + std::to_string(generators) + " generators, and a check modulo " +
               std::to_string(bits) + " bits";
    });
    // With up to four planes of 2^20 terms, each residual stays exact.
    const std::int64_t most_bits_in_digits = solver.prime() > 1 << 12 && block.rank() < 1 << 20 ? 47 : 15;
    const bool is_in_digits = entry_bits <= most_bits_in_digits && solver.route() == Route::digit_lifting &&
                              solver.prime() <= short_modulus_limit && has_fast_shorts(context);
    const Radix radix(solver.prime());
    const Phase phase(context, "pairing");
    // Each group copies all of the border, which only a large one repays.
    const std::size_t width = std::max(most_vectors, std::min(below.size(), 2 * block.rank()) / 4);
    for (std::size_t done = 0; done < right.size(); done += width) {
        context.poll(real(done) / real(right.size()));
        const std::span some = std::span(right).subspan(done, std::min(width, right.size() - done));
        const Indices group(some.begin(), some.end());
        const ModularSolutions x = solver.solve_modulo(a.block(block.rows, group, context, Layout::transposed), bits);
        const std::vector<Grid<Short>> planes =
            planes_of(x.residues, radix, is_in_digits ? radix.digits_for(bits) : 0, context);
        bool vanishes = true;
        for (const Indices& rows : border_bands(below, context)) {
            const BorderBand band{a.part(rows, block.cols, context), a.own_rows(rows, group, context)};
            const bool band_vanishes = is_in_digits ? vanishes_in_digits(planes, radix, band, context)
                                                    : vanishes_in_integers(x, band, context);
            vanishes = vanishes && band_vanishes;
        }
        if (!a.division().all_agree(vanishes)) return false;
    }
    return true;
}

}  // namespace smith::detail
