#include "abelian/elements.hpp"

#include "cost/operations.hpp"
#include "groups/chain.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

double nanoseconds_for_each(const Vectors& elements) {
    double work = 0;
    for (const Vector& element : elements) work += real(bytes_of(element));
    return rate::integer_call * work / sizeof(Term) / real(elements.size() + 1);
}

Integer order_of_element(const Vector& element, const Orders& orders) {
    Integer order = 1;
    // The last summands are the largest as a rule, and then settle most of the others by one division.
    for (auto term = element.rbegin(); term != element.rend(); ++term) {
        const Integer& modulus = orders[term->col];
        if (is_zero(modulus)) return 0;
        if (!divides(modulus, order)) order = lcm(order, exact_quotient(modulus, gcd(modulus, term->value)));
    }
    return order;
}

bool has_long_entries(MatrixView a) {
    if (a.dense() != nullptr) return !std::ranges::all_of(a.dense()->entries(), is_small);
    return !std::ranges::all_of(a.sparse()->entries(), is_small, &SparseMatrix::Entry::value);
}

AnyMatrix with_reduced_rows(AnyMatrix a, std::span<const Integer> moduli, Context& context) {
    if (auto* dense = std::get_if<Matrix>(&a)) {
        parallel_for(context, moduli.size(), rate::integer_call * real(dense->cols()), [&](std::size_t i) {
            for (Integer& entry : dense->row(i)) reduce(entry, moduli[i]);
        });
        return a;
    }
    Vectors rows = unpacked_rows(a, context);
    reduce_first(rows, moduli, context);
    return packed(std::move(rows), MatrixView(a).cols(), context);
}

/// Runs of summands whose orders have about one length: first the free ones, and then from the longest down.
std::vector<Indices> bands_of(std::span<const Integer> torsion, std::size_t summands) {
    constexpr std::size_t short_bits = 21;
    constexpr std::size_t ratio_of_lengths = 3;
    std::vector<Indices> bands;
    if (summands > torsion.size()) bands.push_back(index_range(torsion.size(), summands));
    for (std::size_t end = torsion.size(), begin = end; end != 0; end = begin) {
        const std::size_t longest = bit_length(torsion[end - 1]);
        const std::size_t too_short = longest <= short_bits ? 0 : std::max(short_bits, longest / ratio_of_lengths);
        while (begin != 0 && bit_length(torsion[begin - 1]) > too_short) --begin;
        bands.push_back(index_range(begin, end));
    }
    return bands;
}

}  // namespace

Orders orders_of(const AbelianGroup& group) {
    Orders orders = group.torsion;
    orders.resize(orders.size() + group.free_rank);
    return orders;
}

Integer order_of(const AbelianGroup& group) { return group.free_rank == 0 ? product(group.torsion) : 0; }

Vectors reduced(Vectors elements, const Orders& orders, Context& context) {
    parallel_for(context, elements.size(), nanoseconds_for_each(elements), [&](std::size_t i) {
        for (Term& term : elements[i]) {
            if (!is_zero(orders[term.col])) centre(term.value, orders[term.col]);
        }
        std::erase_if(elements[i], [](const Term& term) { return is_zero(term.value); });
    });
    return elements;
}

Vectors sums(Vectors x, const Vectors& y, Context& context) {
    parallel_for(context, x.size(), nanoseconds_for_each(y), [&](std::size_t i) {
        sort_terms(x[i]);
        const auto count = std::ssize(x[i]);
        for (const Term& term : y[i]) {
            const auto end = x[i].begin() + count;
            const auto place = std::ranges::lower_bound(x[i].begin(), end, term.col, {}, &Term::col);
            if (place != end && place->col == term.col) {
                place->value += term.value;
            } else {
                x[i].push_back(term);
            }
        }
        std::erase_if(x[i], [](const Term& term) { return is_zero(term.value); });
    });
    return x;
}

Vectors negatives(Vectors elements) {
    for (Vector& element : elements) {
        for (Term& term : element) fmpz_neg(raw(term.value), raw(term.value));
    }
    return elements;
}

Vectors finite_coordinates(Vectors elements, const Orders& orders) {
    for (Vector& element : elements)
        std::erase_if(element, [&](const Term& term) { return is_zero(orders[term.col]); });
    return elements;
}

AnyMatrix coordinates_of_columns(MatrixView map, MatrixView vectors, std::span<const Integer> torsion,
                                 Context& context) {
    torsion = torsion.first(std::min(torsion.size(), map.rows()));
    if (torsion.empty() || !has_long_entries(vectors) || !is_chain(torsion))
        return with_reduced_rows(any_product(map, vectors, context), torsion, context);
    // The many short orders need the vectors only modulo the longest of their band.
    Vectors values = unpacked_rows(map, context);
    AnyMatrix residues = vectors.visit([](const auto& a) { return AnyMatrix(a); });
    for (const Indices& band : bands_of(torsion, map.rows())) {
        if (band.back() < torsion.size())
            residues = with_reduced_rows(std::move(residues), Orders(vectors.rows(), torsion[band.back()]), context);
        const AnyMatrix part = any_product(packed(selected(values, band), map.cols(), context), residues, context);
        std::ranges::move(unpacked_rows(part, context), values.begin() + static_cast<std::ptrdiff_t>(band.front()));
    }
    reduce_first(values, torsion, context);
    return packed(std::move(values), vectors.cols(), context);
}

Vectors combinations_of_generators(Vectors elements, MatrixView generators, const Orders& torsion, Context& context) {
    const std::size_t count = generators.rows();
    const std::vector<Indices> bands = bands_of(torsion, count);
    if (bands.size() <= 1)
        return unpacked_rows(any_product(packed(std::move(elements), count, context), generators, context), context);
    const Vectors rows = unpacked_rows(generators, context);
    Vectors result(elements.size());
    Reservation held = context.hold(0);
    for (const Indices& band : std::vector(bands.rbegin(), bands.rend())) {
        Vectors part =
            combined(renumbered(elements, positions_in(band, count)), selected(rows, band), generators.cols(), context);
        double bytes = 0;
        for (const Vector& vector : part) bytes += real(bytes_of(vector));
        context.require_memory(bytes, "the generators");
        held.resize(std::max(held.bytes(), bytes));
        result = sums(std::move(part), result, context);
    }
    return result;
}

AnyMatrix coordinates_of_rows(MatrixView vectors, MatrixView map, const Orders& torsion, Context& context) {
    if (vectors.cols() != map.cols()) {
        throw InputError("the vectors have " + std::to_string(vectors.cols()) + " entries, not " +
                         std::to_string(map.cols()));
    }
    return transposed_in_place(coordinates_of_columns(map, any_transposed(vectors, context), torsion, context));
}

Orders orders_of_elements(const Vectors& elements, const Orders& orders, Context& context) {
    Orders result(elements.size());
    parallel_for(context, elements.size(), nanoseconds_for_each(elements),
                 [&](std::size_t i) { result[i] = order_of_element(elements[i], orders); });
    return result;
}

}  // namespace smith::detail
