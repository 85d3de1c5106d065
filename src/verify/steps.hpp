// FLINT cannot be interrupted, so the verifier hands it only short steps, and polls between them and in its own loops.
// What cannot be cut is one allocation, or one operation on integers.
#pragma once

#include <cstddef>
#include <functional>

#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail::exact {

/// The context of a check, and the pace of its polls.
class Steps {
public:
    /// Short enough for an answer to Ctrl-C well within a second, long enough for FLINT's fast products.
    static constexpr double usual_nanoseconds = 0.25e9;

    explicit Steps(Context& call, double longest = usual_nanoseconds) : context(call), nanoseconds(longest) {}

    /// Counts work on x, and polls now and then. For the calling thread alone.
    const Integer& pace(const Integer& x) {
        pace_limbs(is_small(x) ? 1 : fmpz_size(raw(x)));
        return x;
    }
    /// The same for work on an index.
    void pace() { pace_limbs(1); }

    Context& context;
    /// The estimated cost of the longest step. Tests lower it to cut small matrices.
    const double nanoseconds;

private:
    static constexpr std::size_t limbs_between_polls = 4096;

    void pace_limbs(std::size_t limbs) {
        limbs_ += limbs;
        if (limbs_ >= limbs_between_polls) {
            limbs_ = 0;
            context.poll();
        }
    }

    std::size_t limbs_ = 0;
};

/// The new value of a nonzero entry x in column j.
using EntryChange = std::function<Integer(std::size_t j, const Integer& x)>;

// The usual operations on matrices, with polls.
Matrix block_of(const Matrix& a, const Indices& rows, const Indices& cols, Steps& steps);
Matrix columns_between(const Matrix& a, std::size_t begin, std::size_t end, Steps& steps);
inline Matrix copy_of(const Matrix& a, Steps& steps) { return columns_between(a, 0, a.cols(), steps); }
Matrix transpose_of(const Matrix& a, Steps& steps);
Matrix with_nonzeros_changed(Matrix a, const EntryChange& change, Steps& steps);
bool are_equal(const Matrix& a, const Matrix& b, Steps& steps);
/// Whether a has ones on its diagonal and zeros elsewhere.
bool starts_identity(const Matrix& a, Steps& steps);
/// The limbs of the longest entry; at least 1.
std::size_t longest_limbs(const Matrix& a, Steps& steps);
Integer product_of(std::span<const Integer> factors, Steps& steps);

/// A generous estimate of the nanoseconds of one product of integers with this many limbs.
double product_cost(std::size_t limbs, std::size_t other_limbs);

Matrix times(const Matrix& a, const Matrix& b, Steps& steps);

}  // namespace smith::detail::exact
