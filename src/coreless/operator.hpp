// A sparse square matrix as the solvers see it. Every rank holds all of it.
#pragma once

#include <algorithm>
#include <cmath>

#include "arith/operator.hpp"
#include "certify/evidence.hpp"
#include "coreless/compressed.hpp"
#include "lifting/solver.hpp"

namespace smith::detail {

class SparseOperator final : public Operator {
public:
    SparseOperator(Compressed a, const SparseSizes& work, Context& context)
        : a_(std::move(a)), work_(work), division_(a_.rows()), held_(context.hold(a_.bytes())) {
        for (const float value : a_.values) bits_ = std::max(bits_, static_cast<std::size_t>(std::ilogb(value)) + 1);
    }

    [[nodiscard]] const Compressed& entries() const { return a_; }
    /// Once more is known than an estimate.
    void set_determinant_bits(std::size_t bits) { work_.determinant_bits = bits; }

    [[nodiscard]] std::size_t rows() const override { return a_.rows(); }
    [[nodiscard]] std::size_t cols() const override { return a_.cols; }
    [[nodiscard]] std::size_t bits() const override { return bits_; }
    [[nodiscard]] const Division& division() const override { return division_; }
    using Operator::sizes;
    [[nodiscard]] Sizes sizes(Layout /*layout*/) const override { return work_.of_order(rows()); }
    [[nodiscard]] Matrix times(const Matrix& columns, Context& context) const override {
        return a_.times(columns, 0, rows(), context);
    }
    void describe(Archive& archive) const override {
        if (!hash_) hash_ = hash_of(a_.cols, a_.starts, a_.indices, a_.values);
        archive(*hash_);
    }

private:
    Compressed a_;
    SparseSizes work_;
    Division division_;
    Reservation held_;
    std::size_t bits_ = 1;
    mutable std::optional<Hash> hash_;
};

/// A solver for a nonsingular sparse matrix, with the evidence on it.
struct SparseSystem {
    std::unique_ptr<Evidence> evidence;
    std::unique_ptr<Solver> solver;
};

}  // namespace smith::detail
