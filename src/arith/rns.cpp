#include "arith/rns.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "arith/chunks.hpp"
#include "arith/scans.hpp"
#include "backend/exact_product.hpp"
#include "backend/parallel.hpp"
#include "backend/products.hpp"
#include "base/fmpz.hpp"
#include "base/primes.hpp"
#include "cost/operations.hpp"

namespace smith::detail {
namespace {

/// Rows are converted so many at a time that their entries are about this many, which keeps a product at full speed.
constexpr std::size_t band_entries = 192;

/// Calls body(top, bottom) on bands of rows, at a cost of `nanoseconds` for each entry.
template <class Body>
void for_each_band_of_entries(std::size_t rows, std::size_t cols, double nanoseconds, Context& context,
                              const Body& body) {
    const std::size_t height = ceil_div(band_entries, std::max<std::size_t>(cols, 1));
    const std::size_t bands = ceil_div(rows, height);
    // A few bands leave the threads to the products within them.
    parallel_for(context, bands, bands < 4 ? 0 : nanoseconds * real(height * cols),
                 [&](std::size_t band) { body(band * height, std::min(rows, (band + 1) * height)); });
}

}  // namespace

RnsBasis::RnsBasis(const std::vector<std::size_t>& primes, Context& context)
    : primes_(primes.begin(), primes.end()), inverse_interpolants_(primes.size(), 1) {
    for (const double p : primes_) reciprocals_.push_back(1 / p);
    product_ = detail::product(std::vector<Integer>(primes.begin(), primes.end()));
    const RowOperations row_operations(context);
    std::vector<double> factors(size());
    for (std::size_t i = 0; i < size(); ++i) {
        std::ranges::fill(factors, primes_[i]);
        factors[i] = 1;
        row_operations.multiply_lanes(inverse_interpolants_.data(), factors.data(), size(), lane_moduli());
    }
    for (std::size_t i = 0; i < size(); ++i) {
        inverse_interpolants_[i] = residue(inverse_mod(static_cast<slong>(inverse_interpolants_[i]), primes[i]), i);
    }
}

std::size_t RnsBasis::chunk_bits(std::size_t terms) const {
    return 52 - std::bit_width(terms * static_cast<std::size_t>(std::ranges::max(primes_) / 2));
}

Grid<double> RnsBasis::interpolants_modulo(const RnsBasis& other, Context& context) const {
    // The product of the primes before i, times that of those after it.
    const RowOperations row_operations(context);
    Grid<double> result(size() + 1, other.size());
    parallel_ranges(context, other.size(), 5 * rate::word_pass * real(size()), [&](std::size_t begin, std::size_t end) {
        const std::size_t count = end - begin;
        const LaneModuli moduli{&other.primes_[begin], &other.reciprocals_[begin]};
        std::vector<double> running(count, 1);
        const auto take_in = [&](std::size_t i) {
            for (double& x : running) x *= primes_[i];
            row_operations.multiply_lanes(running.data(), nullptr, count, moduli);
        };
        for (std::size_t i = 0; i < size(); take_in(i++)) std::ranges::copy(running, &result(i, begin));
        std::ranges::transform(running, &result(size(), begin), std::negate());
        std::ranges::fill(running, 1);
        for (std::size_t i = size(); i-- > 0; take_in(i))
            row_operations.multiply_lanes(&result(i, begin), running.data(), count, moduli);
    });
    return result;
}

std::vector<std::size_t> RnsBasis::consecutive_primes(std::size_t below, const Integer& least) {
    std::vector<std::size_t> primes;
    for (Integer product = 1; product < least || primes.empty(); product *= below) {
        below = previous_prime(below);
        if (below < 3) return {};
        primes.push_back(below);
    }
    return primes;
}

double RnsBasis::residue(const Integer& x, std::size_t i) const {
    const double p = primes_[i];
    return std::remainder(static_cast<double>(fmpz_fdiv_ui(raw(x), static_cast<ulong>(p))), p);
}

RnsMatrix RnsBasis::zeros(std::size_t rows, std::size_t cols) const {
    RnsMatrix result;
    for (std::size_t i = 0; i < size(); ++i) result.emplace_back(rows, cols);
    return result;
}

RnsMatrix RnsBasis::zeros(std::size_t rows, std::size_t cols, Context& context) const {
    RnsMatrix result(size());
    parallel_for(context, size(), real(rows * cols), [&](std::size_t i) { result[i] = Grid<double>(rows, cols); });
    return result;
}

RnsMatrix RnsBasis::to_residues(const Matrix& a, Context& context) const {
    // The residues are (powers of the base mod p_i) times (chunks).
    const std::size_t entry_bits = std::max<std::size_t>(1, max_bit_length(a.entries(), context));
    std::size_t bits = 52;
    while (bits < entry_bits && bits > chunk_bits(ceil_div(entry_bits, bits))) --bits;
    const std::size_t count = ceil_div(entry_bits, bits);
    const RowOperations row_operations(context);
    std::vector<double> base(size(), std::ldexp(1, static_cast<int>(bits)));
    row_operations.multiply_lanes(base.data(), nullptr, size(), lane_moduli());
    Grid<double> powers(count, size());
    std::fill_n(powers.row(0), size(), 1);
    for (std::size_t u = 1; u < count; ++u) {
        std::copy_n(powers.row(u - 1), size(), powers.row(u));
        row_operations.multiply_lanes(powers.row(u), base.data(), size(), lane_moduli());
    }
    const std::size_t cols = a.cols();
    RnsMatrix result = zeros(a.rows(), cols, context);
    const double nanoseconds =
        real(count) * rate::scalar_update + real(size()) * (1 + real(count) * rate::double_product);
    for_each_band_of_entries(a.rows(), cols, nanoseconds, context, [&](std::size_t top, std::size_t bottom) {
        const std::span<const Integer> entries = a.entries().subspan(top * cols, (bottom - top) * cols);
        Grid<double> chunks(count, entries.size());
        Grid<double> sums(size(), entries.size());
        for (std::size_t j = 0; j < entries.size(); ++j)
            split_into_chunks(entries[j], bits, &chunks(0, j), count, chunks.view().stride());
        add_exact_product(sums.view(), 1, powers.view(), chunks.view(), Transposed::left, context);
        for (std::size_t i = 0; i < size(); ++i) {
            row_operations.reduce(sums.row(i), entries.size(), modulus(i));
            for (std::size_t row = top; row < bottom; ++row)
                std::copy_n(&sums(i, (row - top) * cols), cols, result[i].row(row));
        }
    });
    return result;
}

Grid<double> RnsBasis::coordinates(const RnsMatrix& a, std::size_t top, std::size_t bottom, Context& context) const {
    const RowOperations row_operations(context);
    const std::size_t cols = a[0].cols();
    Grid<double> result(size() + 1, (bottom - top) * cols);
    double* alpha = result.row(size());
    for (std::size_t i = 0; i < size(); ++i) {
        for (std::size_t row = top; row < bottom; ++row) {
            row_operations.combine(&result(i, (row - top) * cols), a[i].row(row), cols, 0.0, inverse_interpolants_[i],
                                   modulus(i));
        }
        row_operations.add_multiple(alpha, result.row(i), result.cols(), reciprocals_[i]);
    }
    for (std::size_t j = 0; j < result.cols(); ++j)
        alpha[j] = static_cast<int>(alpha[j] + std::copysign(0.5, alpha[j]));
    return result;
}

Matrix RnsBasis::to_integers(const RnsMatrix& a, Context& context) const {
    const std::size_t bits = chunk_bits(size() + 1);
    const std::size_t count = ceil_div(bit_length(product_), bits);
    Grid<double> interpolants(size() + 1, count);
    parallel_for(context, size() + 1, 2 * rate::scalar_update * real(count), [&](std::size_t i) {
        split_into_chunks(i == size() ? -product_ : product_ / static_cast<slong>(primes_[i]), bits,
                          interpolants.row(i), count, 1);
    });
    Matrix result(a[0].rows(), a[0].cols());
    const double nanoseconds =
        2 * rate::integer_call + real(count) * (rate::scalar_update + real(size()) * rate::double_product);
    for_each_band_of_entries(
        result.rows(), result.cols(), nanoseconds, context, [&](std::size_t top, std::size_t bottom) {
            Grid<double> chunks((bottom - top) * result.cols(), count);
            add_exact_product(chunks.view(), 1, coordinates(a, top, bottom, context).view(), interpolants.view(),
                              Transposed::left, context);
            for (std::size_t j = 0; j < chunks.rows(); ++j)
                result.entries()[top * result.cols() + j] = join_chunks(chunks.row(j), count, 1, bits);
        });
    return result;
}

void RnsBasis::add_product(RnsMatrix& c, double sign, const RnsMatrix& a, const RnsMatrix& b, Context& context) const {
    const auto one_prime = [&](std::size_t i) {
        add_product_mod(c[i].view(), sign, a[i].view(), b[i].view(), Layout::plain, modulus(i), context);
    };
    // Small products are shared out whole; large ones share their own tiles.
    const double nanoseconds = 0.05 * static_cast<double>(c[0].rows() * c[0].cols() * (a[0].cols() + 16));
    if (nanoseconds < 1e6) {
        parallel_for(context, size(), nanoseconds, one_prime);
    } else {
        for (std::size_t i = 0; i < size(); ++i) one_prime(i);
    }
}

RnsMatrix RnsConversion::operator()(const RnsMatrix& source, Context& context) const {
    constexpr std::size_t run = 63;  // products of two residues of 23 bits
    const RowOperations row_operations(context);
    const std::size_t cols = source[0].cols();
    RnsMatrix target = to_.zeros(source[0].rows(), cols);
    const auto nanoseconds = static_cast<double>(cols * (from_.size() + 2) * (to_.size() + 2)) / 4;
    parallel_for(context, source[0].rows(), nanoseconds, [&](std::size_t row) {
        const Grid<double> coordinates = from_.coordinates(source, row, row + 1, context);
        for (std::size_t j = 0; j < to_.size(); ++j) {
            double* sums = target[j].row(row);
            for (std::size_t i = 0; i <= from_.size(); ++i) {
                row_operations.add_multiple(sums, coordinates.row(i), cols, interpolants_(i, j));
                if ((i + 1) % run == 0 || i == from_.size()) row_operations.reduce(sums, cols, to_.modulus(j));
            }
        }
    });
    return target;
}

}  // namespace smith::detail
