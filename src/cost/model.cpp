// Each estimate is a count of operations times their rates. `bench/run survey` compares the choices that follow from
// them with every route forced.
#include "cost/model.hpp"

#include <utility>

#include "backend/words.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"

namespace smith::detail {
namespace {

/// The set-up of a product and the reduction after it cost as much as this many more terms in each sum.
constexpr double product_overhead = 32;
/// Starting the threads of one step, or of one solution.
constexpr double step_overhead = 20 * rate::integer_call;
constexpr double solution_overhead = 300 * rate::integer_call;
/// A guess needs this many bits beyond the fraction itself.
constexpr double guess_margin = 48;

/// For each digit of the determinant of a block's denominator, of about `digits` digits.
double block_nanoseconds(std::size_t vectors, std::size_t probes, StepCost step, double digits,
                         double karatsuba_digits) {
    const double k = real(vectors);
    const double l = real(probes);
    const double d = k + l;
    // A digit takes an elimination and products of dimension d, some k l swaps of the lattice reduction, and a product
    // with the basis, whose entries have digits / k digits.
    const double transforms = (200 + 3 * d * d) * rate::integer_call;
    const double swaps = 19 * k * l * d * rate::scalar_update;
    const double basis = d * d * d * digits / k * rate::double_product / 4;
    const double inverse = 0.36 * k * k * k * karatsuba_digits * rate::limb_product;
    return inverse + (1 / k + 1 / l) * (step.nanoseconds(vectors) + serial(transforms + swaps + basis));
}

struct ResidueLanes {
    double x, y;
};

/// How many primes the base of lifting by residues has, and how many the basis of its residuals.
ResidueLanes residue_lanes(std::size_t bits, std::size_t planes) {
    const std::size_t x = round_up(bits / planes / double_digit_bits + 1, block_lanes);
    return {real(x), real((planes == 1 ? x : 2 * x) + block_lanes)};
}

}  // namespace

double StepCost::nanoseconds(std::size_t vectors) const {
    // One vector alone leaves the multipliers waiting for their operands.
    return overhead + std::max(reading, std::max(2.0, real(vectors) + 0.5) * per_vector);
}

BlockShape cheapest_block(std::size_t vectors, StepCost step, double digits) {
    const double karatsuba_digits = std::pow(digits, 0.6);
    // With fewer probes than vectors, many equal factors would hide from the lattice.
    BlockShape best{vectors, vectors, block_nanoseconds(vectors, vectors, step, digits, karatsuba_digits)};
    // The time falls with the probes, and then only rises.
    while (vectors + best.probes < largest_lattice) {
        const double nanoseconds = block_nanoseconds(vectors, best.probes + 1, step, digits, karatsuba_digits);
        if (nanoseconds >= best.nanoseconds) break;
        best = {vectors, best.probes + 1, nanoseconds};
    }
    return best;
}

BlockShape cheapest_blocks(std::size_t count, StepCost step, double digits) {
    BlockShape best;
    for (std::size_t vectors = 1; vectors <= std::min(count, largest_block); ++vectors) {
        BlockShape shape = cheapest_block(vectors, step, digits);
        shape.nanoseconds *= real(ceil_div(count, vectors));
        if (best.vectors == 0 || shape.nanoseconds < best.nanoseconds) best = shape;
    }
    return best;
}

double dense_bytes(std::size_t rows, std::size_t cols) {
    // A copy in shorts and its residues; then the inverse, with a triangle of doubles or the operands of lifting.
    const double side = real(std::min(rows, cols));
    return 4 * real(rows) * real(cols) + 4 * side * side;
}

Sizes SparseSizes::of_order(std::size_t order) const { return {dense_order + 1, dense_order + 1, 1, 1, order, *this}; }

Model::Model(Sizes sizes, const Context& context)
    : sizes_(sizes),
      has_shorts_(has_fast_shorts(context)),
      spare_vectors_(real(context.tuning.spare_vectors)),
      n_(real(std::min(sizes.rows, sizes.cols))),
      entries_(real(sizes.rows) * real(sizes.cols)) {}

double Model::planes() const {
    if (sizes_.bits < 16) return 1;
    const double share = (sizes_.long_share * n_ + product_overhead) / (n_ + product_overhead);
    return 1 + share * real(sizes_.bits) / digit_bits();
}

Cost Model::core() const {
    // Worse than linear in the length, since entries that grew in elimination make a core ill conditioned.
    const double length = std::max(1.0, real(sizes_.bits) / 15);
    const double per_entry = 11 * n_ * rate::short_product + 5 * rate::integer_call;
    return Cost{entries_ * per_entry * length * std::sqrt(length), 16 * n_ * n_};
}

Cost Model::fraction_free(std::size_t rank, std::size_t vectors) const {
    const double r = real(rank);
    const double minor_bits = real(determinant_bits()) * r / n_;
    // Weighted by the number of entries left and the cost of their length, the mean step is two fifths of the way for a
    // square matrix of full rank, and further on where more entries are left at the end.
    const double bits = (0.65 - 0.25 * r * r / entries_) * minor_bits;
    const double updates = r * (entries_ - r * real(sizes_.rows + sizes_.cols) / 2 + r * r / 3 + r * real(vectors));
    // The gcd of a few minors follows.
    return {updates * bareiss_products * integer_product(bits, bits) + serial(integer_gcd(minor_bits)),
            (entries_ + 2 * n_ * real(vectors)) * integer_bytes(minor_bits)};
}

Cost Model::elimination(const Integer& m) const {
    const bool is_in_shorts = has_shorts_ && m <= short_modulus_limit;
    const double limbs = sizes_.long_share * real(sizes_.bits) / 64 + 1;
    const double reading = sizes_.bits < 16 ? 6 * rate::word_pass : (1.5 + limbs) * rate::scalar_update;
    // The panels run below the speed of a large product, and each takes some passes over its entries.
    double multiply_add = 1.4 * (is_in_shorts ? rate::short_product : rate::double_product);
    double passes = reading + (is_in_shorts ? 5 : 17) * rate::word_pass;
    double entry_bytes = is_in_shorts ? 2 : 8;
    if (m > double_modulus_limit && bit_length(m) <= 64) {
        // A product of residues takes that many of doubles.
        multiply_add *= bit_length(m) <= 32 ? 3 : bit_length(m) <= 46 ? 4 : 6;
        passes = reading + 20 * rate::scalar_update;
        entry_bytes = 16;
    } else if (m > double_modulus_limit) {
        const double bits = real(bit_length(m));
        multiply_add = (bits / 64 + 1) * (33 + bits / 80) * rate::double_product;
        passes = reading + 13 * modular_product(bit_length(m));
        entry_bytes = 3 * integer_bytes(2 * bits);
    }
    return Cost{
        entries_ * (n_ / 3 * multiply_add + passes) + n_ * step_overhead / 2 + sizes_.sparse.elimination_nanoseconds,
        entries_ * entry_bytes};
}

Cost Model::layers(std::size_t p, std::size_t e) const {
    // On average half of the columns are still unfinished, and their entries have half of the length that is left.
    const double bits = std::min(real(sizes_.bits), real(e) * std::log2(p) / 2) + double_digit_bits;
    const double chunks = bits / double_digit_bits;
    const double product =
        entries_ / 2 * (n_ * chunks * rate::double_product + 4 * chunks * rate::scalar_update + 6 * rate::integer_call);
    // Each power of p may show new pivots, and then takes a few passes over what is left.
    const double levels = std::min(real(e), n_) * entries_ * 4 * rate::word_pass;
    const double count = std::ceil(real(e) / std::floor(std::log2(double_modulus_limit) / std::log2(p)));
    return count * (2 * elimination(double_modulus_limit) + Cost{product, 3 * entries_ * integer_bytes(bits)}) +
           Cost{levels, 0};
}

Cost Model::determinants(std::size_t bits) const {
    return std::ceil(real(bits) / digit_bits()) * elimination(has_shorts_ ? short_modulus_limit : double_modulus_limit);
}

StepCost Model::digit_step() const {
    if (sizes_.sparse_order != 0) {
        const double sparse = sizes_.sparse.step_nanoseconds;
        return {step_overhead + sparse / 2, repeated_reading(entries_ * word_bytes()),
                entries_ * word_product() + sparse / 32};
    }
    const double words = (planes() + 1) * n_ * (n_ + product_overhead);
    // Each plane is a product of its own.
    return {step_overhead * (sizes_.bits < 16 ? 1 : 1 + real(sizes_.bits) / digit_bits()),
            repeated_reading(words * word_bytes()), words * word_product()};
}

std::size_t Model::determinant_bits() const {
    if (sizes_.sparse_order != 0) return sizes_.sparse.determinant_bits;
    return static_cast<std::size_t>(n_ * (real(sizes_.bits) + std::log2(n_ + 1) / 2));
}

std::size_t Model::first_batch(Route route) const {
    if (route == Route::residue_lifting) return 1;
    if (sizes_.sparse_order != 0) return sparse_batch;
    // A block of k solutions takes k times fewer steps, but its lattice costs k^2 times more. On random and Vandermonde
    // matrices of orders 100 to 5000 this stays within a third of the best k for either.
    constexpr double order_per_vector = 120;
    constexpr double order_for_three_tiles = 3500;
    return static_cast<std::size_t>(
        std::min(std::ceil(n_ / order_per_vector), n_ < order_for_three_tiles ? 12.0 : 18.0));
}

Cost Model::digit_lifting(std::size_t vectors, std::size_t bits, std::size_t all_bits) const {
    const auto digits = [&](std::size_t length) { return (real(length + sizes_.bits) + guess_margin) / digit_bits(); };
    const BlockShape shape = cheapest_blocks(vectors, digit_step(), digits(all_bits));
    const double nanoseconds = solution_overhead + std::min(digits(bits) * digit_step().nanoseconds(vectors),
                                                            digits(all_bits) * shape.nanoseconds);
    const double solutions =
        std::max(n_, real(sizes_.sparse_order)) * std::min(real(vectors) * digits(bits), 2 * digits(all_bits));
    return Cost{nanoseconds, ((planes() + 2) * entries_ + 2 * solutions) * word_bytes()};
}

Cost Model::inverse(std::size_t bits) const {
    const double primes = std::ceil(real(bits) / double_digit_bits) + 1;
    const double each = entries_ * (1.4 * n_ * rate::double_product + 40 * rate::word_pass) + n_ * step_overhead;
    const double words = primes + real(sizes_.bits) / double_digit_bits;
    const double conversions =
        entries_ * (primes * words * rate::double_product + 2 * words * rate::scalar_update + 8 * rate::integer_call);
    return Cost{primes * each + conversions, entries_ * (primes * sizeof(double) + integer_bytes(real(bits)))};
}

Cost Model::residue_set_up(std::size_t planes) const {
    const auto [x, y] = residue_lanes(sizes_.bits, planes);
    const double lanes = x + real(planes) * y;
    const double words = real(sizes_.bits) / double_digit_bits;
    const double inverses =
        x * (n_ * entries_ * 1.4 * rate::double_product + 30 * entries_ * rate::word_pass + n_ * step_overhead);
    const double conversions = entries_ * ((x + y) * words * rate::double_product + 6 * lanes * rate::word_pass +
                                           2 * words * rate::scalar_update);
    const double cutting = planes == 1 ? 0 : 2 * entries_ * integer_product(sizes_.bits, sizes_.bits);
    const double tables = 2 * x * y + (x + y) * words;
    const double fresh_pages = 4 * lanes * entries_ * sizeof(float) * rate::memory_byte;
    return Cost{inverses + conversions + cutting + fresh_pages + 10 * tables * rate::word_pass,
                lanes * entries_ * sizeof(float) + (tables + 8 * entries_) * sizeof(double)};
}

double Model::residue_step(std::size_t planes, std::size_t vectors) const {
    const auto [x, y] = residue_lanes(sizes_.bits, planes);
    const double lanes = x + real(planes) * y;
    const double numbers = real(vectors) * n_;
    const double products =
        std::max(lanes * n_ * numbers * rate::lane_product, repeated_reading(lanes * entries_ * sizeof(float)));
    const double conversions = 2 * x * y * (numbers + product_overhead / 2) * rate::double_product;
    return products + conversions + numbers * (2 * lanes + 10 * (x + y)) * rate::word_pass +
           real(8 + 2 * planes) * step_overhead;
}

std::size_t Model::residue_planes() const {
    const auto nanoseconds = [&](std::size_t planes) {
        return residue_set_up(planes).nanoseconds + real(3 * planes) * n_ * residue_step(planes, 1);
    };
    // Two planes take as long a basis as one, so they never pay.
    std::size_t best = 1;
    for (std::size_t planes = 3; planes * block_lanes * double_digit_bits <= sizes_.bits; planes += 1 + planes / 4) {
        if (nanoseconds(planes) < nanoseconds(best)) best = planes;
    }
    return best;
}

std::vector<std::size_t> Model::residue_attempts(std::size_t start, std::size_t limit, std::size_t digit_bits) const {
    // Down from the limit, which a random matrix reaches. The dearer an attempt is beside the lifting, the fewer there
    // are.
    const double step = residue_step(ceil_div(sizes_.bits, digit_bits), 1);
    std::vector<std::size_t> lengths{limit};
    while (lengths.back() > start) {
        const double more = real(lengths.back() - start);
        const double attempt = serial(integer_gcd(more * real(digit_bits)));
        lengths.push_back(start + static_cast<std::size_t>(more / std::min(8.0, 1.5 + 2 * attempt / (more * step))));
    }
    return {lengths.rbegin(), lengths.rend()};
}

double Model::lifted_bits(Route route, std::size_t vectors, double bits) const {
    if (route == Route::digit_lifting) return bits / digit_bits() * digit_step().nanoseconds(vectors);
    const std::size_t planes = residue_planes();
    const double digit = residue_lanes(sizes_.bits, planes).x * double_digit_bits;
    return std::ceil(bits / digit) * residue_step(planes, vectors);
}

Cost Model::lifting(Route route, std::size_t vectors, std::size_t bits, std::size_t all_bits) const {
    if (route == Route::digit_lifting) return digit_lifting(vectors, bits, all_bits);
    // One probe confirms the denominator. Each digit of the solutions then becomes an integer.
    const double length = real(bits + 2 * sizes_.bits);
    const double words = real(vectors) * n_ * length / double_digit_bits;
    const double x = residue_lanes(sizes_.bits, residue_planes()).x;
    const double nanoseconds = lifted_bits(route, 1, length) + lifted_bits(route, vectors, length) +
                               words * (x * rate::double_product + 3 * rate::scalar_update);
    return {nanoseconds, residue_set_up(residue_planes()).bytes + words * double_digit_bits / 4};
}

Cost Model::set_up(Route route) const {
    return route == Route::residue_lifting
               ? residue_set_up(residue_planes())
               : Cost{planes() * entries_ * (sizes_.bits < 16 ? 1 : 3) * rate::scalar_update, 0};
}

Cost Model::solutions(Route route, std::size_t vectors, std::size_t bits) const {
    Cost start{serial(integer_gcd(2 * real(bits))), 0};
    if (route == Route::residue_lifting) start = start + Cost{lifted_bits(route, 1, real(bits)), 0};
    const double numbers = real(vectors) * n_;
    return start + set_up(route) + lifting(route, std::max<std::size_t>(vectors, 1), bits, bits) +
           Cost{2 * numbers * integer_product(bits, bits), numbers * integer_bytes(real(bits))};
}

Cost Model::search(Route route, bool with_generators) const {
    const std::size_t bits = determinant_bits();
    const std::size_t vectors = first_batch(route);
    const Cost first = route == Route::digit_lifting ? set_up(route) + lifting(route, vectors, 2 * bits, bits)
                                                     : solutions(route, 0, bits);
    const Cost bound = Cost{entries_ * (n_ / 3 * rate::double_product + rate::integer_call), entries_ * sizeof(double)};
    const Cost generators = Cost{with_generators ? 2 * n_ * modular_product(bits) : 0, 0};
    return 3 * determinants(1) + bound + first + projection(vectors, bits) + Cost{serial(integer_gcd(real(bits))), 0} +
           generators;
}

Cost Model::border_product(std::size_t vectors, std::size_t others, std::size_t bits) const {
    const double chunks = std::ceil(real(bits) / 30) * std::ceil(real(sizes_.bits) / 20);
    return Cost{real(vectors) * real(others) *
                    (chunks * (n_ * rate::double_product + 2 * rate::scalar_update) + 4 * rate::integer_call),
                0};
}

Cost Model::pairing(Route route, std::size_t generators, std::size_t bits, std::size_t left_out, std::size_t vectors,
                    std::size_t others) const {
    const std::size_t check_bits = left_out + 2 * sizes_.bits + static_cast<std::size_t>(guess_margin);
    const Cost check =
        Cost{lifted_bits(route, vectors, real(check_bits)), 0} + border_product(vectors, others, check_bits);
    if (generators == 0) return check;
    const double products = real(generators * generators) * (real(vectors) + n_);
    return check + set_up(route) + lifting(route, generators, bits, bits) +
           border_product(generators, vectors + others, bits) + Cost{products * modular_product(bits), 0};
}

Cost Model::conditioning_pass(std::size_t rows, std::size_t planes) const {
    // Finding the step takes about two products of the size of the one that applies it to each plane.
    const double products = real(planes + 2) * (real(rows) + product_overhead / 2) * (n_ - real(rows) / 2) * n_;
    return Cost{products * rate::double_product + 5 * real(rows * planes) * n_ * rate::word_pass +
                    real(40 + 8 * planes) * step_overhead,
                real(planes + 4) * entries_ * sizeof(double)};
}

bool Model::suits_short_pass(double bits) const {
    // Past this, the mean singular value is already too small for it.
    constexpr double bits_per_row = 5;
    return has_shorts_ && sizes_.bits < 16 && bits < bits_per_row * n_;
}

Cost Model::conditioning(std::size_t bits) const {
    if (!suits_short_pass(real(bits))) return conditioning_passes(bits);
    return {entries_ * (n_ * (rate::double_product + 1.5 * rate::short_product) + 2 * rate::integer_call) +
                50 * step_overhead,
            14 * entries_};
}

Cost Model::conditioning_passes(std::size_t bits) const {
    // Reading the rows, their first two passes and the last bound take all of them. For the rest, as many rows are
    // taken to be bad as each has passes to go.
    constexpr double plane_bits = 23;
    constexpr double gain_bits = 18;
    const double row_passes = real(bits) / gain_bits + 1;
    const double rows = std::min(n_, std::ceil(std::sqrt(row_passes)));
    const auto planes =
        static_cast<std::size_t>(std::min(real(sizes_.bits), 3 * real(bits) / rows + 100) / plane_bits) + 2;
    return 2 * conditioning_pass(sizes_.rows, planes) + Cost{3 * entries_ * rate::integer_call, 0} +
           row_passes / rows * conditioning_pass(static_cast<std::size_t>(rows), planes);
}

Cost Model::projection(std::size_t vectors, std::size_t bits) const {
    // The orders fall so fast that only the first few steps are at full length.
    const double entries = real(vectors) * (real(vectors) + spare_vectors_);
    return Cost{entries * (2 * modular_product(bits) + real(vectors) * rate::integer_call * 2 / 3),
                2 * entries * integer_bytes(real(bits))};
}

}  // namespace smith::detail
