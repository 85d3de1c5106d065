// A B as a sum of products of blocks, each of which is one step for FLINT.
#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "backend/parallel.hpp"
#include "base/flint_matrix.hpp"
#include "verify/steps.hpp"

namespace smith::detail::exact {
namespace {

/// Rows of A or columns of B of like length, so that a few long ones do not slow the rest.
struct Lines {
    Indices indices;
    std::size_t limbs = 1;
};

std::vector<Lines> lines_by_length(const Matrix& x, bool are_rows, Steps& steps) {
    constexpr std::size_t most_lines = 256;
    constexpr std::size_t bits_per_class = 32;
    std::vector<std::size_t> bits(are_rows ? x.rows() : x.cols());
    for (std::size_t i = 0; i < x.rows(); ++i) {
        for (std::size_t j = 0; j < x.cols(); ++j) {
            std::size_t& longest = bits[are_rows ? i : j];
            longest = std::max(longest, bit_length(steps.pace(x(i, j))));
        }
    }
    std::map<std::size_t, Lines> open;
    std::vector<Lines> groups;
    for (std::size_t line = 0; line < bits.size(); ++line) {
        Lines& group = open[std::bit_ceil(bits[line] / bits_per_class + 1)];
        group.indices.push_back(line);
        group.limbs = std::max(group.limbs, ceil_div(bits[line], FLINT_BITS));
        if (group.indices.size() == most_lines) groups.push_back(std::exchange(group, {}));
    }
    for (auto& entry : open) {
        if (!entry.second.indices.empty()) groups.push_back(std::move(entry.second));
    }
    return groups;
}

struct BlockShape {
    std::size_t rows, depth, cols;
};

/// FLINT multiplies thin blocks entry by entry, and the others modulo a prime for each limb of the result.
double block_cost(BlockShape shape, std::size_t a_limbs, std::size_t b_limbs) {
    constexpr std::size_t thin_side = 64;
    constexpr double residue_cost = 15;
    const auto [rows, depth, cols] = shape;
    const double terms = static_cast<double>(rows * cols) * static_cast<double>(depth);
    if (std::min({rows, depth, cols}) < thin_side) return terms * product_cost(a_limbs, b_limbs);
    const auto primes = static_cast<double>(a_limbs + b_limbs);
    const auto entries = static_cast<double>((rows + cols) * depth + rows * cols);
    return primes * (terms / 2 + entries * residue_cost * std::cbrt(primes));
}

/// The blocks and their product, each also as residues, with a word for each limb of the result.
double block_bytes(BlockShape shape, std::size_t a_limbs, std::size_t b_limbs) {
    const std::size_t entries = (shape.rows + shape.cols) * shape.depth + shape.rows * shape.cols;
    return 2 * static_cast<double>(entries) * static_cast<double>((a_limbs + b_limbs + 1) * sizeof(ulong));
}

/// Some rows and columns of the result. Their sums advance by `depth` terms in each round.
struct Tile {
    std::span<const std::size_t> rows, cols;
    std::size_t depth;
    double cost;
    double bytes;
};

void add_tiles(std::vector<Tile>& tiles, const Lines& rows, const Lines& cols, std::size_t depth, double longest) {
    BlockShape shape{rows.indices.size(), depth, cols.indices.size()};
    while (block_cost(shape, rows.limbs, cols.limbs) > longest) {
        std::size_t& wider = shape.rows > shape.cols ? shape.rows : shape.cols;
        std::size_t& side = shape.depth > wider ? shape.depth : wider;
        if (side == 1) break;
        side = ceil_div(side, 2);
    }
    const auto part = [](const Indices& all, std::size_t first, std::size_t count) {
        return std::span(all).subspan(first, std::min(count, all.size() - first));
    };
    const double cost = block_cost(shape, rows.limbs, cols.limbs);
    const double bytes = block_bytes(shape, rows.limbs, cols.limbs);
    for (std::size_t i = 0; i < rows.indices.size(); i += shape.rows) {
        for (std::size_t j = 0; j < cols.indices.size(); j += shape.cols) {
            tiles.push_back(
                {part(rows.indices, i, shape.rows), part(cols.indices, j, shape.cols), shape.depth, cost, bytes});
        }
    }
}

void add_round(Matrix& result, const Matrix& a, const Matrix& b, const Tile& tile, std::size_t round) {
    const Indices inner = index_range(round * tile.depth, std::min((round + 1) * tile.depth, a.cols()));
    FlintMatrix product(tile.rows.size(), tile.cols.size());
    fmpz_mat_mul(product.get(), FlintView(submatrix(a, tile.rows, inner)).get(),
                 FlintView(submatrix(b, inner, tile.cols)).get());
    Matrix terms = product.take();
    for (std::size_t i = 0; i < terms.rows(); ++i) {
        for (std::size_t j = 0; j < terms.cols(); ++j) {
            Integer& sum = result(tile.rows[i], tile.cols[j]);
            sum = std::move(terms(i, j) += sum);
        }
    }
}

}  // namespace

Matrix times(const Matrix& a, const Matrix& b, Steps& steps) {
    Matrix result(a.rows(), b.cols());
    if (a.cols() == 0) return result;
    const std::vector<Lines> row_groups = lines_by_length(a, true, steps);
    const std::vector<Lines> col_groups = lines_by_length(b, false, steps);
    std::vector<Tile> tiles;
    for (const Lines& rows : row_groups) {
        for (const Lines& cols : col_groups) add_tiles(tiles, rows, cols, a.cols(), steps.nanoseconds);
        steps.context.poll();
    }
    for (std::size_t round = 0; !tiles.empty(); ++round) {
        const double cost = std::ranges::max(tiles, {}, &Tile::cost).cost;
        const auto at_once = static_cast<double>(std::min<std::size_t>(tiles.size(), steps.context.threads()));
        steps.context.require_memory(at_once * std::ranges::max(tiles, {}, &Tile::bytes).bytes, "a product to check");
        parallel_for(
            steps.context, tiles.size(), cost, [&](std::size_t i) { add_round(result, a, b, tiles[i], round); },
            IndexCosts::uneven);
        std::erase_if(tiles, [&](const Tile& tile) { return (round + 1) * tile.depth >= a.cols(); });
    }
    return result;
}

}  // namespace smith::detail::exact
