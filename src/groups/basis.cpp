#include "groups/basis.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"

namespace smith::detail {
namespace {

/// For coprime orders s and t: x/s + y/t = (t x + s y) / st, with the witness that is u/t mod s and v/s mod t.
void add_coprime(Generator& sum, const Generator& term) {
    const Integer order = sum.order * term.order;
    for (std::size_t i = 0; i < sum.vector.size(); ++i) {
        Integer& entry = sum.vector[i];
        if (is_small(order)) {
            const slong value = *raw(entry) * *raw(term.order) + *raw(term.vector[i]) * *raw(sum.order);
            *raw(entry) = value - (value >= *raw(order) ? *raw(order) : 0);
        } else {
            add_product(entry *= term.order, term.vector[i], sum.order);
            if (entry >= order) entry -= order;
        }
    }
    SparseVector witness;
    for (const auto& [own, other] : {std::pair<const Generator*, const Generator*>{&sum, &term}, {&term, &sum}}) {
        if (own->witness.empty()) continue;
        const Integer inverse = inverse_mod(other->order, own->order);
        const Integer scale = mod(inverse * inverse, own->order) * other->order;
        for (const SparseTerm& part : own->witness) witness.push_back({part.index, mod(part.value * scale, order)});
    }
    sum.witness = std::move(witness);
    sum.order = order;
}

}  // namespace

Basis coprime_subgroup(Basis basis, const Integer& excluded) {
    for (Generator& generator : basis) {
        Integer order = coprime_part(generator.order, excluded);
        if (order == generator.order) continue;
        generator.order = std::move(order);
        for (Integer& entry : generator.vector) reduce(entry, generator.order);
    }
    std::erase_if(basis, [](const Generator& generator) { return generator.order == 1; });
    return basis;
}

Basis coprime_sum(std::vector<Basis> parts, Context& context) {
    if (parts.empty()) return {};
    std::stable_sort(parts.begin(), parts.end(), [](const Basis& a, const Basis& b) { return a.size() > b.size(); });
    Basis& sum = parts.front();
    const std::size_t shared = parts.size() > 1 ? parts[1].size() : 0;
    // The long generators come first, so neighbours go to different threads.
    const auto entries = static_cast<double>(sum.empty() ? 0 : sum.front().vector.size());
    const std::size_t half = (shared + 1) / 2;
    parallel_for(context, shared, 200 + 10 * entries, [&](std::size_t index) {
        const std::size_t i = index < half ? 2 * index : 2 * (index - half) + 1;
        for (std::size_t part = 1; part < parts.size() && i < parts[part].size(); ++part)
            add_coprime(sum[i], parts[part][i]);
    });
    return std::move(sum);
}

std::vector<Integer> ascending_orders(const Basis& basis) {
    std::vector<Integer> orders;
    orders.reserve(basis.size());
    for (auto generator = basis.rbegin(); generator != basis.rend(); ++generator) orders.push_back(generator->order);
    return orders;
}

Massager assemble_massager(Basis basis, std::size_t n, Context& context) {
    // M holds the negated vectors, so that U M = -1 on the diagonal and short witnesses stay short.
    const std::size_t k = basis.size();
    Massager result{ascending_orders(basis), Matrix(n, k), Matrix(k, n), Matrix::identity(k)};
    std::reverse(basis.begin(), basis.end());
    std::vector<SparseVector> rows(k);
    for (std::size_t i = 0; i < k; ++i) {
        for (const SparseTerm& term : basis[i].witness) reduce(result.U(i, term.index) += term.value, basis[i].order);
        for (std::size_t j = 0; j < n; ++j) {
            if (!is_zero(result.U(i, j))) rows[i].push_back({j, result.U(i, j)});
        }
    }
    parallel_for(context, k, 30 * static_cast<double>(k), [&](std::size_t j) {
        for (std::size_t i = 0; i < j; ++i) result.T(i, j) = mod(dot(rows[i], basis[j].vector), basis[j].order);
    });
    parallel_ranges(context, n, 5 * static_cast<double>(k), [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = 0; j < k; ++j) {
            for (std::size_t i = begin; i < end; ++i) {
                Integer& entry = result.M(i, j) = std::move(basis[j].vector[i]);
                if (!is_zero(entry)) fmpz_sub(raw(entry), raw(basis[j].order), raw(entry));
            }
        }
    });
    return result;
}

}  // namespace smith::detail
