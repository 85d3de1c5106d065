#include "polynomial/modular.hpp"

#include "polynomial/cyclic_basis.hpp"

namespace smith::detail {
namespace {

template <class Word>
double bytes_of_words(double count, const Zmod<Word>& field) {
    return count *
           static_cast<double>(sizeof(Word) + (std::is_same_v<Word, Integer> ? bit_length(field.modulus()) / 8 : 0));
}

/// The rows, or else the columns, whichever take less room: one long entry lengthens its whole line.
template <class Word>
FactorChain chain_in(const Zmod<Word>& field, const PolynomialMatrix& a) {
    Indices row_layers(a.rows()), col_layers(a.cols());
    for (std::size_t k = 0; k < a.entries().size(); ++k) {
        const auto length = static_cast<std::size_t>(a.entries()[k].degree() + 1);
        row_layers[k / a.cols()] = std::max(row_layers[k / a.cols()], length);
        col_layers[k % a.cols()] = std::max(col_layers[k % a.cols()], length);
    }
    const auto words = [](const Indices& layers, std::size_t width) {
        return std::accumulate(layers.begin(), layers.end(), 0.0) * static_cast<double>(width);
    };
    const bool by_columns = words(col_layers, a.rows()) < words(row_layers, a.cols());
    const Indices& layers = by_columns ? col_layers : row_layers;
    const std::size_t width = by_columns ? a.rows() : a.cols();
    field.context().require_memory(bytes_of_words(words(layers, width), field), "the rows of polynomials");
    std::vector<LayeredRow<Word>> rows;
    rows.reserve(layers.size());
    for (std::size_t i = 0; i < layers.size(); ++i) {
        LayeredRow<Word>& row = rows.emplace_back(width, layers[i]);
        for (std::size_t j = 0; j < width; ++j) {
            const Polynomial& f = by_columns ? a(j, i) : a(i, j);
            auto power = static_cast<std::size_t>(f.lowest_power());
            for (const Integer& c : f.numerators()) row(power++, j) = field.from_integer(c);
        }
        row.trim();
    }
    return BalancedEuclid<Word>(std::move(rows), width, field).run();
}

template <class Word>
std::size_t rank_in(const Zmod<Word>& field, const PolynomialMatrix& a, const Integer& point) {
    const Reservation held = field.context().reserve(bytes_of_words(static_cast<double>(a.entries().size()), field),
                                                     "the values of the polynomials");
    Grid<Word> values(a.rows(), a.cols());
    for (std::size_t k = 0; k < a.entries().size(); ++k) {
        const Polynomial& f = a.entries()[k];
        if (f.is_zero()) continue;
        Integer value, power;
        fmpz_powm_ui(raw(power), raw(point), static_cast<ulong>(f.lowest_power()), raw(field.modulus()));
        for (std::size_t term = f.numerators().size(); term-- > 0;)
            reduce((value *= point) += f.numerators()[term], field.modulus());
        values(k / a.cols(), k % a.cols()) = field.from_integer(value * power);
    }
    return eliminate(values.view(), field).count;
}

template <class Word>
KrylovBasis<Word> krylov_basis(const Zmod<Word>& field, const RationalMatrix& a, std::size_t block_rows, Random& random,
                               bool keeps_vectors) {
    const std::size_t n = a.numerator.rows();
    const Word scale = field.inverse(field.from_integer(block_rows == 0 ? a.denominator : -a.denominator));
    Grid<Word> residues(n, n);
    parallel_for(field.context(), n, 5.0 * static_cast<double>(n), [&](std::size_t i) {
        std::ranges::transform(a.numerator.row(i), residues.row(i),
                               [&](const Integer& x) { return field.from_integer(x); });
        field.combine(residues.row(i), residues.row(i), n, 0, scale);
    });
    if (block_rows == 0) return unit_sequences<Word>(residues.view());
    return KrylovSearch<Word>(residues.view(), field, keeps_vectors).run(block_rows, random);
}

}  // namespace

FactorChain chain_modulo(const PolynomialMatrix& a, const Integer& p, Context& context) {
    return with_ring(p, context, [&](const auto& field) { return chain_in(field, a); });
}

std::size_t rank_at_point(const PolynomialMatrix& a, const Integer& point, const Integer& p, Context& context) {
    return with_ring(p, context, [&](const auto& field) { return rank_in(field, a, point); });
}

FactorChain similarity_chain_modulo(const RationalMatrix& a, const Integer& p, std::size_t block_rows, Random random,
                                    Context& context, Matrix* basis) {
    return with_ring(p, context, [&]<class Word>(const Zmod<Word>& field) {
        const std::size_t n = a.numerator.rows();
        const double squares = basis != nullptr ? 3 : 2;
        const Reservation held =
            context.reserve(bytes_of_words(squares * static_cast<double>(n * n), field), "the Krylov sequences");
        const KrylovBasis<Word> krylov = krylov_basis(field, a, block_rows, random, basis != nullptr);
        if (basis != nullptr) return CyclicBasis<Word>(krylov, n, field).run(*basis);
        FactorChain chain = BalancedEuclid<Word>(krylov.relations(), krylov.sequences.size(), field).run();
        for (FactorChain::Step& step : chain.steps) step.first += n - chain.rank;
        chain.rank = n;
        chain.leading = 1;
        return chain;
    });
}

std::size_t krylov_block_rows(std::size_t order) {
    // Sequences and x I - A itself take the same time at order 16, and sequences a third of it at order 100. The
    // products gain from higher blocks, and the Smith form of the relations loses; near these heights the sum is flat.
    constexpr std::size_t least_order = 16;
    if (order < least_order) return 0;
    return std::min<std::size_t>(order / 8, 72);
}

}  // namespace smith::detail
