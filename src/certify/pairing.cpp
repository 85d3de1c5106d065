// Let Z = A22 - A21 A11^-1 A12. Each x in the group of A11 is M W x modulo 1, for the massager M and its witness W.
// Keep only their last few columns and rows, and let g be the largest order that this leaves out. Then
//
//     g Z = -g (A21 M) (W A11^-1 A12)    modulo 1,
//
// which takes one solution on the left for each row kept. If that is 0 then g Z is integral, so it is zero once it
// vanishes modulo a number larger than its entries. A bound on those comes from that on the inverse, and is short
// unless A11 is ill conditioned.
#include "certify/pairing.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

#include "groups/modular_smith.hpp"
#include "modular/entries.hpp"
#include "modular/product.hpp"

namespace smith::detail {
namespace {

/// Whether g A21 A11^-1 A12 is integral, with the columns of the massager from `first` on.
bool is_pairing_integral(const Matrix& a12, const Matrix& a21, const Solver& solver, const Massager& massager,
                         std::size_t first, const Integer& g, Context& context) {
    const Indices kept = index_range(first, massager.S.size());
    if (kept.empty()) return true;
    Matrix u = select_rows(massager.U, kept);
    for (std::size_t i = 0; i < u.rows(); ++i) {
        for (Integer& entry : u.row(i)) entry = symmetric_mod(entry, massager.S[first + i]);
    }
    // Those rows are often short, but they no longer fit T.
    const Matrix m = select_columns(massager.M, kept);
    const Matrix minus_t = multiply(u, m, context);
    const std::unique_ptr<Solver> left = solver.transposed();
    const Integer s = left->append(u, massager.S.back());
    // The columns of U A11^-1 A12 are many, but a few generate them all.
    const Basis generators = modular_smith(transpose(left->project(a12.transposed(), s)), s, false, context);
    Matrix coordinates(kept.size(), generators.size());
    std::vector<Integer> orders;
    for (std::size_t k = 0; k < generators.size(); ++k) {
        // W = -T^-1 U, and T is unit upper triangular.
        const Integer& order = generators[k].order;
        for (std::size_t i = kept.size(); i-- > 0;) {
            Integer& entry = coordinates(i, k) = generators[k].vector[i];
            for (std::size_t j = i + 1; j < kept.size(); ++j) add_product(entry, minus_t(i, j), coordinates(j, k));
            reduce(entry, order);
        }
        orders.push_back(exact_quotient(order, gcd(order, g)));
    }
    // Reducing M W x before it meets A21 keeps the long products few.
    Matrix elements = multiply(m, coordinates, context);
    const double nanoseconds = real(orders.size()) * modular_product(bit_length(s));
    parallel_for(context, elements.rows(), nanoseconds, [&](std::size_t i) {
        for (std::size_t k = 0; k < orders.size(); ++k) reduce(elements(i, k), orders[k]);
    });
    const Matrix images = multiply(a21, elements, context);
    for (std::size_t index = 0; index < images.entries().size(); ++index) {
        if (!divides(orders[index % orders.size()], images.entries()[index])) return false;
    }
    return true;
}

}  // namespace

bool is_spanned_by_pairing(const Matrix& a, const RankBlock& block, Solver& solver, const Outcome& of_block,
                           std::size_t generators, Context& context) {
    const Indices below = other_indices(block.rows, a.rows());
    const Indices right = other_indices(block.cols, a.cols());
    const std::vector<Integer>& orders = of_block.massager.S;
    const std::size_t first = orders.size() - generators;
    const Integer g = first == 0 ? 1 : orders[first - 1];
    Matrix a21 = submatrix(a, below, block.cols);
    if (!is_pairing_integral(submatrix(a, block.rows, right), a21, solver, of_block.massager, first, g, context))
        return false;

    // |Z| <= |A| + r |A|^2 |A11^-1|
    const auto entry_bits = static_cast<std::int64_t>(max_bit_length(a.entries()));
    const std::int64_t product_bits =
        static_cast<std::int64_t>(std::bit_width(block.rank())) + 2 * entry_bits + of_block.inverse_bits;
    const std::size_t bits = bit_length(g) + static_cast<std::size_t>(std::max(entry_bits, product_bits)) + 1;
    context.record_step([&] {
        return "a pairing of " + std::to_string(generators) + " generators, and a check modulo " +
               std::to_string(bits) + " bits";
    });
    const Matrix columns = transpose(std::move(a21));
    std::atomic<bool> vanishes = true;
    for (std::size_t done = 0; done < right.size() && vanishes; done += most_vectors) {
        context.poll(real(done) / real(right.size()));
        const auto group = std::span(right).subspan(done, std::min(most_vectors, right.size() - done));
        const ModularSolutions x = solver.solve_modulo(transpose(submatrix(a, block.rows, group)), bits);
        Matrix z = multiply(x.residues, columns, context);
        parallel_for(context, group.size(), 3 * rate::integer_call * real(below.size()), [&](std::size_t j) {
            for (std::size_t i = 0; i < below.size(); ++i) {
                if (!divides(x.modulus, z(j, i) -= a(below[i], group[j]))) vanishes = false;
            }
        });
    }
    return vanishes;
}

}  // namespace smith::detail
