// Steps on integer matrices that stand for their classes modulo m. Each runs in the fastest ring that holds m.
#pragma once

#include <string_view>

#include <optional>

#include "arith/descent_modulo.hpp"
#include "backend/elimination.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// Throws ResourceError, naming `what`, unless that many residues fit in memory. Then names the proof.
void begin_modular_work(double residues, const Integer& m, std::string_view what, Context& context);

/// Brings the entries into [0, m).
void reduce_entries(Matrix& a, const Integer& m, Context& context);

/// A c with gcd(x + c y, m) = common, which is gcd(x, y, m).
Integer stabiliser(const Integer& x, const Integer& common, const Integer& m);

/// A unit u with u x = h modulo m, where h = gcd(x, m) < m.
Integer normalising_unit(const Integer& x, const Integer& h, const Integer& m);

/// A B, in [0, m).
Matrix product_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context);

/// C - A B
Matrix subtract_product_modulo(const Matrix& c, const Matrix& a, const Matrix& b, const Integer& m, Context& context);

/// With the rows and columns in the order of the pivots, the matrix was [P B; C D], and P is invertible.
struct UnitStep {
    Pivots pivots;
    /// P^-1
    Matrix inverse;
    /// C P^-1
    Matrix lower;
    /// P^-1 B
    Matrix right;
    /// D - C P^-1 B
    Matrix rest;

    [[nodiscard]] Indices pivot_rows() const { return pivots.block().rows; }
    [[nodiscard]] Indices pivot_cols() const { return pivots.block().cols; }
    [[nodiscard]] Indices other_rows() const { return after_pivots(pivots.rows); }
    [[nodiscard]] Indices other_cols() const { return after_pivots(pivots.cols); }

private:
    [[nodiscard]] Indices after_pivots(const Indices& order) const {
        return {order.begin() + static_cast<std::ptrdiff_t>(pivots.count), order.end()};
    }
};

/// The matrix of descend_modulo(). Its units are those modulo a multiple of the modulus, where multipliers must be
/// invertible.
struct IntegerResidues {
    Matrix entries;
    Integer target, multiple;
    Context& context;

    [[nodiscard]] const Integer& modulus() const { return target; }
    [[nodiscard]] Integer content() const;
    void divide_entries(const Integer& g);
    /// Empty if no entry is a unit.
    [[nodiscard]] std::optional<UnitStep> eliminate_units() const;
    /// Of the multiple.
    [[nodiscard]] Integer missed_part() const;
    /// Modulo such a part, or its cofactor.
    [[nodiscard]] IntegerResidues at_part(const Integer& part) const {
        return {entries, gcd(target, part), part, context};
    }
};

/// The matrix that is x modulo `first` and y modulo `second`, which are coprime.
Matrix join_residues(Matrix x, const Integer& first, const Matrix& y, const Integer& second, Context& context);

}  // namespace smith::detail
