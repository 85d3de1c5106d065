// With r = (A x - b) / p^k, the next digit is d = -A^-1 r mod p and the next residual is (r + A d) / p.
#include "lifting/dixon.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// Row t n + i holds digit t of row i of A, or of its transpose.
template <class Word>
Grid<Word> digit_planes(const Operand& a, std::size_t planes, Layout layout, const Radix& radix, Context& context) {
    const std::size_t n = a.rows();
    Grid<Word> result(planes * n, n);
    parallel_for(context, n, static_cast<double>(n * (40 + 8 * planes)), [&](std::size_t i) {
        for (std::size_t j = 0; j < n; ++j) {
            const Integer& entry = layout == Layout::plain ? a.matrix()(i, j) : a.matrix()(j, i);
            if (a.fits_shorts()) {
                result(i, j) = static_cast<Word>(*raw(entry));
                continue;
            }
            const std::vector<std::int32_t> digits = radix.split(entry);
            for (std::size_t t = 0; t < digits.size(); ++t) result(t * n + i, j) = static_cast<Word>(digits[t]);
        }
    });
    return result;
}

}  // namespace

template <class Word>
LiftingMatrices<Word>::LiftingMatrices(const Operand& a, View<const Word> inverse, Layout layout, const Radix& radix,
                                       Context& context)
    : n_(a.rows()),
      planes_(a.fits_shorts() ? 1 : radix.digits_for(a.bits() + 1)),
      max_term_(radix.largest_digit() * (a.fits_shorts() ? a.largest_short() : radix.largest_digit())) {
    // A residual collects one product from each plane. The rest of the exact range is for b and the carries.
    if (static_cast<double>(n_ * planes_) * max_term_ > exact_limit / 2) {
        throw ResourceError("entries of " + std::to_string(a.bits()) + " bits are too long for a matrix of order " +
                            std::to_string(n_));
    }
    context.require_memory(static_cast<double>(n_ * n_) * static_cast<double>(2 * (planes_ + 1) * sizeof(Word)),
                           "lifting");
    // Vectors are rows, so they multiply the transposes.
    const Layout flipped = layout == Layout::plain ? Layout::transposed : Layout::plain;
    inverse_ = Packed<Word>(inverse, flipped, context);
    if constexpr (is_short<Word>) {
        if (a.fits_shorts()) {
            matrix_ = Packed<Word>(a.shorts(), flipped, context);
            return;
        }
    }
    matrix_ = Packed<Word>(digit_planes<Word>(a, planes_, layout, radix, context).view(), Layout::transposed, context);
}

template <class Word>
Lift<Word>::Lift(const LiftingMatrices<Word>& matrices, View<const Integer> vectors, const Radix& radix,
                 Context& context)
    : matrices_(matrices),
      radix_(radix),
      context_(context),
      long_vectors_(vectors.rows()),
      residuals_(vectors.rows(), matrices.planes_ * matrices.n_),
      quotients_(vectors.rows(), matrices.n_),
      residues_(vectors.rows(), matrices.n_),
      new_digits_(vectors.rows(), matrices.n_),
      digits_(vectors.rows()) {
    const std::size_t n = matrices.n_;
    for (std::size_t j = 0; j < size(); ++j) {
        const std::size_t bits = max_bit_length({vectors.row(j), n});
        if (bits <= 48) {
            for (std::size_t i = 0; i < n; ++i) residuals_(j, i) = -static_cast<double>(*raw(vectors(j, i)));
            continue;
        }
        long_vectors_[j] = Digits<double>(radix.digits_for(bits + 1), n);
        parallel_for(context, n, static_cast<double>(bits), [&](std::size_t i) {
            const std::vector<std::int32_t> digits = radix.split(vectors(j, i));
            for (std::size_t t = 0; t < digits.size(); ++t) long_vectors_[j](t, i) = digits[t];
        });
    }
}

template <class Word>
double Lift<Word>::step_nanoseconds() const {
    const auto entries = static_cast<double>((matrices_.planes_ + 1) * matrices_.n_ * (matrices_.n_ + 32));
    return 200 + entries * static_cast<double>((size() + 2) * sizeof(Word)) / 400;
}

template <class Word>
void Lift<Word>::reserve(std::size_t length) {
    if (length <= digits_.front().rows()) return;
    // Rows that are never written take no memory.
    const std::size_t n = matrices_.n_;
    context_.require_memory(static_cast<double>(size() * length) * static_cast<double>(n * sizeof(Word)), "lifting");
    for (Digits<Word>& old : digits_) {
        Digits<Word> larger(2 * length, n);
        for (std::size_t t = 0; t < length_; ++t) std::copy_n(old.row(t), n, larger.row(t));
        old = std::move(larger);
    }
}

template <class Word>
void Lift<Word>::advance_to(std::size_t length) {
    reserve(length);
    for (; length_ < length; ++length_) {
        step();
        if (length_ % 8 == 0) context_.poll();
    }
}

template <class Word>
void Lift<Word>::step() {
    const Kernels& table = kernels(context_);
    const auto divide = row_kernels<Word>(context_).divide;
    const Modulus p = radix_.modulus();
    const std::size_t n = matrices_.n_;
    const std::size_t upper = residuals_.cols() - n;
    const auto row_cost = static_cast<double>(residuals_.cols());
    // The last step left its sum undivided.
    parallel_for(context_, size(), row_cost, [&](std::size_t j) {
        double* residual = residuals_.row(j);
        if (length_ != 0) {
            divide(residual, residual, residues_.row(j), n, p);
            if (upper != 0) {
                table.add_multiple(residual, residual + n, n, 1);
                std::copy_n(residual + 2 * n, upper - n, residual + n);
                std::fill_n(residual + upper, n, 0);
            }
        }
        if (length_ < long_vectors_[j].rows()) table.add_multiple(residual, long_vectors_[j].row(length_), n, -1);
        divide(residual, quotients_.row(j), residues_.row(j), n, p);
        std::fill_n(new_digits_.row(j), n, 0);
    });
    matrices_.inverse_.subtract_product_mod(new_digits_.view(), residues_.view(), p, context_);
    matrices_.matrix_.add_product(residuals_.view(), 1, new_digits_.view(), matrices_.max_term_, context_);
    for (std::size_t j = 0; j < size(); ++j) std::copy_n(new_digits_.row(j), n, digits_[j].row(length_));
}

template class LiftingMatrices<Short>;
template class LiftingMatrices<double>;
template class Lift<Short>;
template class Lift<double>;

}  // namespace smith::detail
