// The group that a matrix presents, as a sum of cyclic groups.
#pragma once

#include "abelian/elements.hpp"
#include "smith/abelian.hpp"
#include "smith/cokernel.hpp"

namespace smith::detail {

class PresentedGroup {
public:
    /// The matrix must outlive it.
    PresentedGroup(MatrixView relations, Side side, Context& context);

    [[nodiscard]] const Orders& orders() const { return orders_; }
    /// Of each row.
    [[nodiscard]] Vectors coordinates(MatrixView elements) const;
    /// A vector of Z^n for each, in rows.
    [[nodiscard]] Vectors representatives(Vectors elements) const;
    [[nodiscard]] Subquotient published(Section section) const;

    /// The images of the source's summands under the map with the matrix f, whose side is that of the relations.
    /// Throws InputError unless it is well defined.
    [[nodiscard]] Vectors images(const PresentedGroup& source, MatrixView f) const;

private:
    [[nodiscard]] std::size_t length() const { return MatrixView(basis_.generators).cols(); }

    MatrixView relations_;
    Side side_;
    Context& context_;
    AnyBasis basis_;
    Orders orders_;
    Reservation held_;
};

}  // namespace smith::detail
