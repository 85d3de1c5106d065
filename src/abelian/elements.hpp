// Elements of a direct sum of cyclic groups, as sparse vectors of their coordinates.
#pragma once

#include <vector>

#include "abelian/storage.hpp"
#include "smith/form.hpp"

namespace smith::detail {

/// That of each summand, in any sequence. 0 stands for Z.
using Orders = std::vector<Integer>;

/// The torsion factors, and then a 0 for each free summand.
Orders orders_of(const AbelianGroup& group);
/// 0 if it is infinite.
Integer order_of(const AbelianGroup& group);

/// Whether an answer has a generator for each summand.
enum class Generators { omitted, wanted };

/// A subgroup or a quotient of such a sum.
struct Section {
    AbelianGroup group;
    Vectors generators{};
};

/// Which of some targets are combinations of given elements.
struct Expressions {
    Mask is_found;
    /// Zero where none is found.
    Vectors weights;
};

/// Brings x into (-m/2, m/2].
inline void centre(Integer& x, const Integer& m) {
    if (!is_small(x) || !is_small(m)) return fmpz_smod(raw(x), raw(x), raw(m));
    reduce(x, m);
    *raw(x) -= *raw(x) > *raw(m) / 2 ? *raw(m) : 0;
}
/// With the finite coordinates in that range.
Vectors reduced(Vectors elements, const Orders& orders, Context& context);
/// x[i] + y[i], not reduced.
Vectors sums(Vectors x, const Vectors& y, Context& context);
Vectors negatives(Vectors elements);
/// With zeros for the coordinates in Z.
Vectors finite_coordinates(Vectors elements, const Orders& orders);
/// map times vectors, with the first rows in [0, factor).
AnyMatrix coordinates_of_columns(MatrixView map, MatrixView vectors, std::span<const Integer> torsion,
                                 Context& context);
/// The other way: elements times generators, where coordinate i is about as long as torsion[i] at most.
Vectors combinations_of_generators(Vectors elements, MatrixView generators, const Orders& torsion, Context& context);
/// Row i has the coordinates of row i of `vectors`.
/// Throws InputError unless the rows of both have one length.
AnyMatrix coordinates_of_rows(MatrixView vectors, MatrixView map, const Orders& torsion, Context& context);
/// 0 for an infinite one.
Orders orders_of_elements(const Vectors& elements, const Orders& orders, Context& context);

}  // namespace smith::detail
