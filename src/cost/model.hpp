// The one model of what each step on a dense matrix costs. It looks at sizes alone, and no proof rests on it.
#pragma once

#include <cstddef>
#include <vector>

#include "cost/operations.hpp"
#include "runtime/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

/// The length of the prime that lifting takes in shorts, and about that in doubles.
constexpr std::size_t short_digit_bits = 14;
constexpr std::size_t double_digit_bits = 22;

/// A sparse matrix takes this many solutions at once, in groups that fill the kernels' lanes.
constexpr std::size_t sparse_batch = 16;

struct Sizes;

/// What a sparse square matrix costs beside the dense block of its inverse, if it has one.
struct SparseSizes {
    std::size_t dense_order = 0;
    /// For one digit of a batch.
    double step_nanoseconds = 0;
    double elimination_nanoseconds = 0;
    std::size_t determinant_bits = 0;

    [[nodiscard]] Sizes of_order(std::size_t order) const;
};

struct Sizes {
    std::size_t rows = 0;
    std::size_t cols = 0;
    /// Of the longest entry.
    std::size_t bits = 0;
    /// The mean length of the longest entry of a column, as a share of that.
    double long_share = 1;
    /// For a sparse matrix, whose order this is; the sizes above are then those of its dense block.
    std::size_t sparse_order = 0;
    SparseSizes sparse{};

    /// Those of a square block.
    [[nodiscard]] Sizes block(std::size_t order) const { return {order, order, bits, long_share}; }
};

/// One more digit of some solutions.
struct StepCost {
    double overhead = 0;
    double reading = 0;
    double per_vector = 0;

    [[nodiscard]] double nanoseconds(std::size_t vectors) const;
};

/// How many solutions share a matrix denominator, and through how many probes of each it is sought.
struct BlockShape {
    std::size_t vectors = 0;
    std::size_t probes = 0;
    /// For all the blocks, and for each digit of the determinant of that denominator.
    double nanoseconds = 0;
};

/// The vectors and probes of a block are at most this many together, so that its lattice can be reduced in doubles.
constexpr std::size_t largest_lattice = 60;
/// More vectors than this gain nothing on the speed of a step.
constexpr std::size_t largest_block = 18;

/// For that many solutions in one block, whose matrix denominator has a determinant of about `digits` digits.
BlockShape cheapest_block(std::size_t vectors, StepCost step, double digits);
/// The same for any number of equal blocks.
BlockShape cheapest_blocks(std::size_t count, StepCost step, double digits);

/// The least memory that the modular routes need for this shape, beside the matrix itself.
double dense_bytes(std::size_t rows, std::size_t cols);

class Model {
public:
    Model(Sizes sizes, const Context& context);

    /// The whole Smith form of a core that sparse elimination leaves, before anything is known of its group.
    [[nodiscard]] Cost core() const;
    /// Bareiss's elimination, at that rank, with that many right sides.
    [[nodiscard]] Cost fraction_free(std::size_t rank, std::size_t vectors) const;
    /// One elimination modulo m.
    [[nodiscard]] Cost elimination(const Integer& m) const;
    /// The kernel modulo p^e, one word's worth of p at a time.
    [[nodiscard]] Cost layers(std::size_t p, std::size_t e) const;
    /// Determinants modulo primes of `bits` bits in all.
    [[nodiscard]] Cost determinants(std::size_t bits) const;
    /// The inverse modulo primes with that many bits, as integers.
    [[nodiscard]] Cost inverse(std::size_t bits) const;

    // The rest are for a square matrix.

    [[nodiscard]] StepCost digit_step() const;
    /// Hadamard's bound on the length of the determinant, which a random matrix nearly reaches.
    [[nodiscard]] std::size_t determinant_bits() const;
    /// Into how many digits lifting by residues cuts an entry.
    [[nodiscard]] std::size_t residue_planes() const;
    /// The rising lengths from `start` to `limit` at which it seeks a denominator, with digits of `digit_bits` bits.
    [[nodiscard]] std::vector<std::size_t> residue_attempts(std::size_t start, std::size_t limit,
                                                            std::size_t digit_bits) const;

    // In these the route is a kind of lifting.

    /// How many vectors the first batch takes.
    [[nodiscard]] std::size_t first_batch(Route route) const;
    /// Lifting and proving `vectors` solutions of `bits` bits, which generate a group whose order has `all_bits`.
    [[nodiscard]] Cost lifting(Route route, std::size_t vectors, std::size_t bits, std::size_t all_bits) const;
    /// Packing the matrix and its inverse.
    [[nodiscard]] Cost set_up(Route route) const;
    /// The set-up and the lifting, with the solutions as integers.
    [[nodiscard]] Cost solutions(Route route, std::size_t vectors, std::size_t bits) const;
    /// The whole search on a random matrix.
    [[nodiscard]] Cost search(Route route, bool with_generators) const;
    /// A pairing of that many generators of `bits` bits, which leaves out `left_out` bits, and its modular check, for a
    /// border of `vectors` columns and `others` rows.
    [[nodiscard]] Cost pairing(Route route, std::size_t generators, std::size_t bits, std::size_t left_out,
                               std::size_t vectors, std::size_t others) const;

    /// The product of `vectors` solutions of `bits` bits with `others` rows.
    [[nodiscard]] Cost border_product(std::size_t vectors, std::size_t others, std::size_t bits) const;
    /// One pass of conditioning on that many rows, each in that many planes of digits.
    [[nodiscard]] Cost conditioning_pass(std::size_t rows, std::size_t planes) const;
    /// All the passes that close a gap of `bits` bits between the bound and the determinant.
    [[nodiscard]] Cost conditioning_passes(std::size_t bits) const;
    /// Whether one pass in shorts is likely to do instead.
    [[nodiscard]] bool suits_short_pass(double bits) const;
    /// Whichever of the two applies.
    [[nodiscard]] Cost conditioning(std::size_t bits) const;
    /// The Smith form of a projection of that many solutions.
    [[nodiscard]] Cost projection(std::size_t vectors, std::size_t bits) const;

private:
    [[nodiscard]] double digit_bits() const { return real(has_shorts_ ? short_digit_bits : double_digit_bits); }
    [[nodiscard]] double word_bytes() const { return has_shorts_ ? 2 : 8; }
    [[nodiscard]] double word_product() const { return has_shorts_ ? rate::short_product : rate::double_product; }
    /// Into how many digits an entry is cut, on average.
    [[nodiscard]] double planes() const;
    /// Lifting by residues with that many planes: the set-up, and one digit of that many vectors.
    [[nodiscard]] Cost residue_set_up(std::size_t planes) const;
    [[nodiscard]] double residue_step(std::size_t planes, std::size_t vectors) const;
    [[nodiscard]] Cost digit_lifting(std::size_t vectors, std::size_t bits, std::size_t all_bits) const;
    /// Lifting alone, to that many bits.
    [[nodiscard]] double lifted_bits(Route route, std::size_t vectors, double bits) const;

    Sizes sizes_;
    bool has_shorts_;
    double spare_vectors_;
    /// The shorter side, and the product of both.
    double n_;
    double entries_;
};

}  // namespace smith::detail
