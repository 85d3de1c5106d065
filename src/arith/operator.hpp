// A matrix as the solvers and the search see it, however it is stored.
#pragma once

#include "backend/products.hpp"
#include "cost/model.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

class Operand;

/// Among several ranks, all call each function together.
class Operator {
public:
    Operator() = default;
    Operator(const Operator&) = delete;
    Operator& operator=(const Operator&) = delete;
    virtual ~Operator() = default;

    [[nodiscard]] virtual std::size_t rows() const = 0;
    [[nodiscard]] virtual std::size_t cols() const = 0;
    /// Every entry is below 2^bits in size.
    [[nodiscard]] virtual std::size_t bits() const = 0;
    /// Which entries of a product with a vector this rank computes.
    [[nodiscard]] virtual const Division& division() const = 0;
    /// What the cost model needs to know of the matrix, or of its transpose.
    [[nodiscard]] virtual Sizes sizes(Layout layout) const = 0;
    [[nodiscard]] Sizes sizes() const { return sizes(Layout::plain); }
    /// A times a few columns, exactly. Every rank gets all of it.
    [[nodiscard]] virtual Matrix times(const Matrix& columns, Context& context) const = 0;
    /// For the key of a record: a hash of the entries.
    virtual void describe(Archive& archive) const = 0;
    /// Null unless all the entries are stored.
    [[nodiscard]] virtual const Operand* dense() const { return nullptr; }
};

}  // namespace smith::detail
