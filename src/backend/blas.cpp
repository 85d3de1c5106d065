#include "backend/blas.hpp"

#include <cblas.h>
#include <omp.h>

#include <array>
#include <atomic>
#include <optional>
#include <vector>

#include "backend/blas_access.hpp"
#include "backend/blas_fallback.hpp"
#include "backend/exact_product.hpp"
#include "backend/kernels/selection.hpp"
#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

// Nanoseconds for one multiplication.
constexpr double blas_cost = 0.045;
constexpr double own_cost = 0.15;

void blas_tile(View<double> c, double sign, View<const double> a, View<const double> b, Transposed transposed) {
    const auto size = [](std::size_t value) { return static_cast<int>(value); };
    const auto layout = [&](Transposed operand) { return transposed == operand ? CblasTrans : CblasNoTrans; };
    const BlasTurn turn;
    // A BLAS built on OpenMP reads this thread's setting.
    const int host_threads = omp_get_max_threads();
    omp_set_num_threads(1);
    cblas_dgemm(CblasRowMajor, layout(Transposed::left), layout(Transposed::right), size(c.rows()), size(c.cols()),
                size(depth_of(a, transposed)), sign, a.row(0), size(a.stride()), b.row(0), size(b.stride()), 1.0,
                c.row(0), size(c.stride()));
    omp_set_num_threads(host_threads);
}

/// For products too small or too thin to repay any packing.
void unpacked_tile(const Kernels& table, View<double> c, double sign, View<const double> a, View<const double> b,
                   Transposed transposed) {
    const std::size_t depth = depth_of(a, transposed);
    if (transposed == Transposed::right) {
        for (std::size_t j = 0; j < c.cols(); ++j) {
            table.add_dots(&c(0, j), c.stride(), a.row(0), a.stride(), c.rows(), b.row(j), depth, sign);
        }
        return;
    }
    for (std::size_t i = 0; i < c.rows(); ++i) {
        for (std::size_t k = 0; k < depth; ++k) {
            table.add_multiple(c.row(i), b.row(k), c.cols(),
                               sign * (transposed == Transposed::left ? a(k, i) : a(i, k)));
        }
    }
}

/// Libraries switch to other code for large products, so those get a check of their own when first needed.
bool blas_is_exact(double multiplications) {
    struct Check {
        double from_multiplications;
        std::size_t size;
    };
    static constexpr std::array checks{Check{0, 21}, Check{1e6, 101}, Check{1e8, 401}};
    // Not statics that are initialised under a lock, which a fork by another thread would leave locked.
    enum class Result { unknown, exact, wrong };
    static std::array<std::atomic<Result>, checks.size()> results{};
    for (std::size_t i = 0; i < checks.size() && multiplications >= checks[i].from_multiplications; ++i) {
        if (results[i] == Result::unknown) {
            results[i] = passes_self_check(blas_tile, checks[i].size) ? Result::exact : Result::wrong;
        }
        if (results[i] == Result::wrong) return false;
    }
    return true;
}

/// x^T M, or x^T M^T, modulo 2^64.
std::vector<std::uint64_t> checksums(const std::vector<std::uint64_t>& x, View<const double> m, bool is_transposed) {
    std::vector<std::uint64_t> sums(is_transposed ? m.rows() : m.cols());
    for (std::size_t i = 0; i < m.rows(); ++i) {
        for (std::size_t j = 0; j < m.cols(); ++j) {
            const auto entry = static_cast<std::uint64_t>(static_cast<std::int64_t>(m(i, j)));
            sums[is_transposed ? i : j] += x[is_transposed ? j : i] * entry;
        }
    }
    return sums;
}

struct TileShape {
    std::size_t height, width;

    [[nodiscard]] std::size_t count(View<double> c) const {
        return ceil_div(c.rows(), height) * ceil_div(c.cols(), width);
    }
};

TileShape largest_tile(View<double> c, const Tuning& tuning) {
    // An even number of tiles across, so that two threads get equal shares.
    return {ceil_div(c.rows(), ceil_div(c.rows(), tuning.tile_height)),
            round_up(ceil_div(c.cols(), c.cols() < 96 ? 1 : 2 * ceil_div(c.cols(), 2 * tuning.tile_width)), 8)};
}

/// Halves the longer side until the threads have about equal shares, or a tile would not repay its packing.
TileShape tile_for_threads(View<double> c, std::size_t depth, const Context& context) {
    constexpr std::size_t least_halved_side = 48;
    constexpr std::size_t least_halved_multiplications = 600'000;
    TileShape tile = largest_tile(c, context.tuning);
    while (std::max(tile.height, tile.width) >= least_halved_side &&
           tile.height * tile.width * depth >= least_halved_multiplications) {
        const std::size_t threads = loop_threads(context);
        if (4 * tile.count(c) >= 3 * round_up(tile.count(c), threads)) break;
        std::size_t& side = tile.height >= tile.width ? tile.height : tile.width;
        side = round_up(ceil_div(side, 2), 8);
    }
    return tile;
}

void add_by_tiles(View<double> c, double sign, View<const double> a, View<const double> b, Transposed transposed,
                  TileShape shape, Context& context) {
    const Tuning& tuning = context.tuning;
    const std::size_t depth = depth_of(a, transposed);
    const std::size_t height = shape.height;
    const std::size_t width = shape.width;
    const std::size_t across = ceil_div(c.cols(), width);
    const auto multiplications = static_cast<double>(height * width * depth);
    const bool is_thin = transposed == Transposed::right && c.rows() <= tuning.few_rows;
    const bool is_worth_packing = !is_thin && multiplications >= tuning.least_blas_multiplications;
    const std::size_t tiles = shape.count(c);
    std::optional<BlasAccess> access;
    if (is_worth_packing) access.emplace(tiles == 1 ? 1 : std::min(tiles, static_cast<std::size_t>(context.threads())));
    const bool use_blas = access && access->is_granted() && blas_is_exact(multiplications);
    const Kernels& table = kernels(context);
    parallel_for(context, tiles, multiplications * (use_blas ? blas_cost : own_cost), [&](std::size_t tile) {
        const std::size_t top = tile / across * height;
        const std::size_t bottom = std::min(top + height, c.rows());
        const std::size_t left = tile % across * width;
        const std::size_t right = std::min(left + width, c.cols());
        const View<double> c_tile = c.row_range(top, bottom).col_range(left, right);
        const View<const double> a_tile =
            transposed == Transposed::left ? a.col_range(top, bottom) : a.row_range(top, bottom);
        const View<const double> b_tile =
            transposed == Transposed::right ? b.row_range(left, right) : b.col_range(left, right);
        if (use_blas) {
            blas_tile(c_tile, sign, a_tile, b_tile, transposed);
        } else if (is_worth_packing && c.rows() > tuning.few_rows) {
            packed_tile(c_tile, sign, a_tile, b_tile, transposed);
        } else {
            unpacked_tile(table, c_tile, sign, a_tile, b_tile, transposed);
        }
    });
}

}  // namespace

bool passes_self_check(TileProduct product, std::size_t size) {
    Random random(size);
    Grid<double> source(size + 1, size + 1);
    std::vector<std::uint64_t> weights(size);
    for (std::uint64_t& weight : weights) weight = random.next() | 1;
    for (std::size_t i = 0; i <= size; ++i) {
        // Odd entries of 21 bits: the sums use nearly the whole mantissa.
        for (std::size_t j = 0; j <= size; ++j)
            source(i, j) = static_cast<double>(random.between(-(1 << 21), 1 << 21) | 1);
    }
    const View<const double> a = source.view().block(0, 0, size, size);
    const View<const double> b = source.view().block(1, 1, size, size);
    for (const Transposed transposed : {Transposed::neither, Transposed::left, Transposed::right}) {
        Grid<double> c(size, size);
        product(c.view(), 1, a, b, transposed);
        for (std::size_t i = 0; i < size; ++i) {
            const auto is_integer = [](double x) {
                return x >= -exact_limit && x <= exact_limit && x == static_cast<double>(static_cast<std::int64_t>(x));
            };
            if (!std::all_of(c.row(i), c.row(i) + size, is_integer)) return false;
        }
        const auto expected =
            checksums(checksums(weights, a, transposed == Transposed::left), b, transposed == Transposed::right);
        if (checksums(weights, c.view(), false) != expected) return false;
    }
    return true;
}

void add_real_product(View<double> c, double sign, View<const double> a, View<const double> b, Transposed transposed,
                      Context& context) {
    if (c.empty() || depth_of(a, transposed) == 0) return;
    add_by_tiles(c, sign, a, b, transposed, largest_tile(c, context.tuning), context);
}

void add_exact_product(View<double> c, double sign, View<const double> a, View<const double> b, Transposed transposed,
                       Context& context) {
    const std::size_t depth = depth_of(a, transposed);
    if (c.empty() || depth == 0) return;
    add_by_tiles(c, sign, a, b, transposed, tile_for_threads(c, depth, context), context);
}

}  // namespace smith::detail
