// With r = (A x - s b) / X^t for the digits x so far, the next digit is d = -A^-1 r mod X, and the next residual is
// (r + A d) / X. With X as long as the entries of A, a step takes 2 n^2 products for each of their words and gains as
// many words, where lifting modulo one prime gains one.
//
// Going from one basis to the other takes time quadratic in the length of X. For very long entries X is therefore
// shorter, and A and r are cut into planes.
//
// Y holds the lowest plane of r with room to spare, so its conversion is exact. A digit may be any representative, as
// the same one goes into r and into the result.
#include "lifting/residue_lift.hpp"

#include <algorithm>
#include <bit>

#include "arith/elimination.hpp"
#include "arith/entries.hpp"
#include "arith/scans.hpp"
#include "base/assert.hpp"
#include "base/primes.hpp"
#include "lifting/digits.hpp"
#include "runtime/checkpoint/divided_records.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// A digit of s b is a sum of fewer than 2^32 products, and a probe has weights below 2^8.
constexpr std::size_t room_bits = 36;

std::size_t prime_below(std::size_t p) {
    p = previous_prime(p);
    if (p < 3)
        throw ResourceError("the entries are too long for lifting by residues: there are not enough word-size primes");
    return p;
}

/// The next primes below p, whose product has at least `bits` bits, in whole blocks of lanes.
std::vector<std::size_t> primes_for(std::size_t bits, std::size_t p) {
    std::vector<std::size_t> primes;
    for (double covered = 0; covered < real(bits + 1) || primes.size() % block_lanes != 0; covered += std::log2(p)) {
        primes.push_back(p = prime_below(p));
    }
    return primes;
}

/// Calls body(first, primes) on groups of the primes, whose residues of an n x n matrix take little memory together.
template <class Body>
void for_each_group(std::span<const std::size_t> primes, std::size_t n, const Context& context, const Body& body) {
    constexpr std::size_t entries_per_thread = std::size_t{1} << 18;
    // A limit on memory was checked for two threads.
    const int threads = context.options().max_memory != 0 ? 2 : std::max(2, context.threads());
    const std::size_t size =
        round_up(ceil_div(entries_per_thread * static_cast<std::size_t>(threads), n * n), block_lanes);
    for (std::size_t first = 0; first < primes.size(); first += size) {
        const std::span<const std::size_t> group = primes.subspan(first, std::min(size, primes.size() - first));
        body(first, std::vector<std::size_t>(group.begin(), group.end()));
    }
}

/// Fills `inverse` with -A^-1 modulo primes with a product of `bits` bits, and returns those, descending but for a few.
std::vector<std::size_t> invert_modulo_primes(const Divided& a, std::size_t bits, LaneMatrix& inverse,
                                              Context& context) {
    const std::size_t n = a.rows();
    // No prime is shorter than 16 bits, so Y has fewer primes than this.
    const std::size_t most_terms = std::max(n, (2 * bits + 4 * room_bits) / 16 + 4 * block_lanes) + 2;
    std::vector<std::size_t> primes = primes_for(bits + block_lanes, exact_modulus_bound(most_terms));
    std::size_t last = primes.back();
    inverse = LaneMatrix(a.own().rows(), n, primes.size(), context);
    const Cost cost = 3 * Model({n, n, 1}, context).elimination(double_modulus_limit);
    for_each_group(primes, n, context, [&](std::size_t first, const std::vector<std::size_t>& group) {
        RnsMatrix residues = RnsBasis(group, context).to_residues(a.own(), context);
        const auto try_inverse = [&](std::size_t k) {
            const Zmod<double> field(primes[first + k], context);
            const bool is_unit = invert(residues[k], a.division(), field).count == n;
            for (std::size_t i = 0; i < a.own().rows(); ++i)
                field.combine(residues[k].row(i), residues[k].row(i), n, 0, -1);
            return is_unit;
        };
        std::vector<char> is_inverted(group.size());
        for_each_elimination(context, std::vector<Cost>(group.size(), cost),
                             [&](std::size_t k) { is_inverted[k] = try_inverse(k) ? 1 : 0; });
        for (std::size_t k = 0; k < group.size(); ++k) {
            // Only finitely many primes divide the determinant.
            for (bool is_done = is_inverted[k] != 0; !is_done; is_done = try_inverse(k)) {
                primes[first + k] = last = prime_below(last);
                residues[k] = std::move(RnsBasis({last}, context).to_residues(a.own(), context).front());
            }
        }
        inverse.set_lanes(first, residues, context);
    });
    return primes;
}

/// The length of the lowest plane of a residual, and of a digit of s b divided by X.
std::size_t residual_bits(const Divided& a, std::span<const std::size_t> x_primes, Context& context) {
    const std::size_t x_bits = bit_length(product(std::vector<Integer>(x_primes.begin(), x_primes.end())));
    const std::size_t planes = ceil_div(std::max<std::size_t>(1, a.bits(context)), x_bits - 1);
    return (planes == 1 ? 1 : 2) * x_bits + std::bit_width(planes * a.rows()) + room_bits;
}

/// Calls body(first, last) on the rows that hold the entries [top, bottom) of vectors of length n.
template <class Body>
void for_each_run(std::size_t rows, std::size_t n, std::size_t top, std::size_t bottom, const Body& body) {
    if (bottom - top == n) return body(0, rows);
    for (std::size_t start = 0; start < rows; start += n) body(start + top, start + bottom);
}

/// The digits of some rows of a matrix: as many as its longest entry has, so that every rank gets the same number.
std::vector<Matrix> split_alike(const Matrix& own, std::size_t bits, LongRadix& radix, Context& context) {
    std::vector<Matrix> digits = radix.split(own, context);
    digits.resize(radix.digits_for(bits), Matrix(own.rows(), own.cols()));
    return digits;
}

void clear(View<double> lanes) {
    for (std::size_t i = 0; i < lanes.rows(); ++i) std::fill_n(lanes.row(i), lanes.cols(), 0);
}

}  // namespace

ResidueMatrices::ResidueMatrices(const Divided& a, std::size_t planes, Context& context)
    : entries_(a.division()),
      n_(a.rows()),
      x_primes_(invert_modulo_primes(a, ceil_div(a.bits(context), planes), inverse_, context)),
      y_primes_(primes_for(residual_bits(a, x_primes_, context), std::ranges::min(x_primes_))),
      x_(x_primes_, context),
      y_(y_primes_, context),
      digit_basis_(RnsBasis::consecutive_primes(y_primes_.front() + 1, x_.product() * n_ * power(2, room_bits / 2)),
                   context),
      x_to_y_(x_, y_, context),
      y_to_x_(y_, x_, context),
      radix_(x_.product()) {
    SMITH_ASSERT(digit_basis_.size() <= y_.size() &&
                 std::ranges::max(x_primes_) <= exact_modulus_bound(std::max(n_, y_.size()) + 2));
    for (std::size_t lane = 0; lane < y_.size(); ++lane) {
        x_inverse_in_y_.push_back(
            y_.residue(inverse_mod(fmpz_fdiv_ui(raw(x_.product()), y_primes_[lane]), y_primes_[lane]), lane));
    }
    const bool is_whole = radix_.digits_for(a.bits(context)) <= 1;
    const std::vector<Matrix> digits =
        is_whole ? std::vector<Matrix>() : split_alike(a.own(), a.bits(context), radix_, context);
    planes_.resize(std::max<std::size_t>(1, digits.size()));
    for (LaneMatrix& plane : planes_) plane = LaneMatrix(entries_.held(), n_, y_.size(), context);
    for_each_group(y_primes_, n_, context, [&](std::size_t first, const std::vector<std::size_t>& group) {
        const RnsBasis basis(group, context);
        for (std::size_t u = 0; u < planes_.size(); ++u)
            planes_[u].set_lanes(first, basis.to_residues(is_whole ? a.own() : digits[u], context), context);
    });
}

std::vector<Integer> ResidueMatrices::digit_values(View<double> lanes, Context& context) const {
    multiply_lanes(digit_basis_, lanes, nullptr, context);
    return from_lanes(digit_basis_, lanes, context);
}

ResidueLift::ResidueLift(ResidueMatrices& matrices, const Matrix& vectors, const Integer& s, Context& context)
    : matrices_(matrices),
      context_(context),
      vector_count_(vectors.rows()),
      residues_(vectors.rows() * matrices.entries_.held(), matrices.x_.size()),
      digits_in_x_(vectors.rows() * matrices.entries_.held(), matrices.x_.size()),
      digits_(vectors.rows() * matrices.entries_.held(), matrices.y_.size()) {
    std::vector<Integer> scale;
    for (Matrix& digit : matrices.radix_.split(Matrix{{-s}}, context)) scale.push_back(std::move(digit(0, 0)));
    scale_in_x_ = to_lanes(matrices.x_, scale, context);
    scale_in_y_ = to_lanes(matrices.y_, scale, context);
    for (Matrix& digit : matrices.radix_.split(vectors, context)) {
        if (matrices.entries_.is_divided()) digit = select_columns(digit, matrices.entries_.lines());
        vectors_in_x_.push_back(to_lanes(matrices.x_, digit.entries(), context));
        vectors_in_y_.push_back(to_lanes(matrices.y_, digit.entries(), context));
    }
    for (std::size_t u = 0; u < matrices.planes(); ++u) residuals_.emplace_back(digits_.rows(), digits_.cols());
    take_in(residues_.view(), 0, 0, matrices.x_, scale_in_x_, vectors_in_x_);
}

void ResidueLift::take_in(View<double> target, std::size_t first, std::size_t digit, const RnsBasis& basis,
                          const Grid<double>& scale, const std::vector<Grid<double>>& vectors) const {
    const RowOperations row_operations(context_);
    for (std::size_t u = digit + 1 - std::min(digit + 1, scale.rows()); u <= digit && u < vectors.size(); ++u) {
        const double* factors = scale.row(digit - u);
        parallel_for(context_, target.rows(), 3 * rate::word_pass * real(basis.size()), [&](std::size_t i) {
            for (std::size_t lane = 0; lane < basis.size(); ++lane)
                target(i, lane) += factors[lane] * vectors[u](first + i, lane);
            row_operations.multiply_lanes(target.row(i), nullptr, basis.size(), basis.lane_moduli());
        });
    }
}

void ResidueLift::find_digits(View<const double> residues, std::size_t top, std::size_t bottom) {
    const ResidueMatrices& m = matrices_;
    m.inverse_.add_product(digits_in_x_.view(), residues, top, bottom, context_);
    for_each_run(digits_.rows(), m.entries_.held(), top, bottom, [&](std::size_t first, std::size_t last) {
        const View<double> digits = digits_.view().row_range(first, last);
        clear(digits);
        m.x_to_y_.add(digits, digits_in_x_.view().row_range(first, last), context_);
        clear(digits_in_x_.view().row_range(first, last));
    });
}

void ResidueLift::update_residuals(View<const double> digits, std::size_t top, std::size_t bottom) {
    const ResidueMatrices& m = matrices_;
    for (std::size_t u = 0; u < m.planes(); ++u)
        m.planes_[u].add_product(residuals_[u].view(), digits, top, bottom, context_);
    for_each_run(digits_.rows(), m.entries_.held(), top, bottom, [&](std::size_t first, std::size_t last) {
        const auto own = [&](Grid<double>& lanes) { return lanes.view().row_range(first, last); };
        const View<double> lowest = own(residuals_.front());
        for (Grid<double>& plane : residuals_) multiply_lanes(m.y_, own(plane), nullptr, context_);
        take_in(lowest, first, length_, m.y_, scale_in_y_, vectors_in_y_);
        // Dividing by X is exact in the lowest plane, and moves each other plane down.
        multiply_lanes(m.y_, lowest, m.x_inverse_in_y_.data(), context_);
        if (m.planes() > 1) {
            const RowOperations row_operations(context_);
            for (std::size_t i = 0; i < lowest.rows(); ++i)
                row_operations.add_multiple(lowest.row(i), residuals_[1].row(first + i), lowest.cols(), 1);
            multiply_lanes(m.y_, lowest, nullptr, context_);
            clear(own(residuals_[1]));
        }
        clear(own(residues_));
        take_in(own(residues_), first, length_ + 1, m.x_, scale_in_x_, vectors_in_x_);
        m.y_to_x_.add(own(residues_), lowest, context_);
    });
}

View<double> ResidueLift::by_vector(Grid<double>& lanes) const {
    const std::size_t length = lanes.rows() / vector_count_ * lanes.view().stride();
    return {lanes.row(0), vector_count_, length, length};
}

View<const double> ResidueLift::gather(Grid<double>& own, Grid<double>& all) const {
    if (!matrices_.entries_.is_divided()) return own.view();
    if (all.rows() == 0) all = Grid<double>(vector_count_ * matrices_.n_, own.cols());
    matrices_.entries_.widened(own.view().stride()).gather_columns<double>(by_vector(own), by_vector(all));
    return all.view();
}

View<const double> ResidueLift::step() {
    const ResidueMatrices& m = matrices_;
    constexpr std::size_t least_shared_entries = 64;
    const std::size_t grain = m.inverse_.grain();
    // With few lanes each thread takes some entries through a half of the step. With many, the tables of a conversion
    // are too large for each to read, so the threads share every product.
    const bool shares_entries = m.n_ >= m.x_.size() && m.n_ >= least_shared_entries;
    const std::size_t held = m.entries_.held();
    const auto for_all_entries = [&](View<const double> factor, std::size_t lanes, auto half) {
        const double nanoseconds = shares_entries ? 0.12 * real(grain * factor.rows() * lanes) : 0;
        parallel_ranges(context_, ceil_div(held, grain), nanoseconds, [&](std::size_t begin, std::size_t end) {
            (this->*half)(factor, begin * grain, std::min(end * grain, held));
        });
    };
    for_all_entries(gather(residues_, all_residues_), m.x_.size(), &ResidueLift::find_digits);
    const View<const double> digits = gather(digits_, all_digits_);
    for_all_entries(digits, m.planes() * m.y_.size(), &ResidueLift::update_residuals);
    if (m.planes() > 1) std::rotate(residuals_.begin() + 1, residuals_.begin() + 2, residuals_.end());
    ++length_;
    context_.poll();
    return digits;
}

void ResidueLift::describe(Archive& archive) {
    archive(length_);
    const auto describe_lanes = [&](Grid<double>& lanes) {
        archive_columns(archive, by_vector(lanes), matrices_.entries_.widened(lanes.view().stride()));
    };
    describe_lanes(residues_);
    std::ranges::for_each(residuals_, describe_lanes);
}

Matrix ResidueLift::residual() const {
    SMITH_ASSERT(length_ >= least_length());
    std::vector<Matrix> planes;
    planes.reserve(residuals_.size());
    for (const Grid<double>& plane : residuals_) {
        planes.emplace_back(vector_count_, matrices_.entries_.held(), from_lanes(matrices_.y_, plane.view(), context_));
    }
    return gather_columns(times(matrices_.radix_.join(planes, context_), -1), matrices_.entries_);
}

bool ResidueLift::is_exact() const {
    SMITH_ASSERT(length_ >= least_length());
    return matrices_.entries_.all_agree(
        std::ranges::all_of(residuals_, [](const Grid<double>& plane) { return significant_rows(plane.view()) == 0; }));
}

}  // namespace smith::detail
