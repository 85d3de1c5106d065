// The P of A P = P F modulo p. It follows the generators through the Smith form of the Krylov relations, in the
// coordinates of the Krylov basis, where a product with A is a shift and a few additions of rows.
#pragma once

#include "polynomial/balanced.hpp"
#include "polynomial/krylov.hpp"

namespace smith::detail {

template <class Word>
class CyclicBasis {
public:
    CyclicBasis(const KrylovBasis<Word>& basis, std::size_t order, const Zmod<Word>& field)
        : basis_(basis), n_(order), field_(field), replaced_(basis.sequences.size()), poller_(field.context()) {}

    /// Writes into P, whose columns are then v, A v, A^2 v, ... for a generator v of each factor in turn.
    FactorChain run(Matrix& p) && {
        const typename BalancedEuclid<Word>::Follower follower{
            [&](std::size_t generator, const LayeredRow<Word>& sum, const Indices& names) {
                replaced_[generator] = evaluate(sum, names);
            },
            [&](std::size_t generator) { generators_.push_back(std::move(replaced_[generator])); }};
        FactorChain chain = BalancedEuclid<Word>(basis_.relations(), basis_.sequences.size(), field_, &follower).run();
        Grid<Word> columns = sequences_of_generators(chain.torsion(PolynomialDomain(field_.modulus())));
        if (basis_.vectors.rows() != 0) {
            // The negative of P serves as well.
            Grid<Word> product(n_, n_);
            field_.subtract_product(product.view(), columns.view(),
                                    field_.operand(basis_.vectors.view(), Layout::plain));
            columns = std::move(product);
        }
        for (std::size_t i = 0; i < n_; ++i) {
            for (std::size_t j = 0; j < n_; ++j) reduce(p(i, j) = field_.to_integer(columns(j, i)), field_.modulus());
        }
        return chain;
    }

private:
    using Vector = std::vector<Word>;

    Vector times_matrix(const Vector& v) {
        Vector image(n_);
        for (const auto& [places, successor] : basis_.sequences) {
            for (std::size_t k = 1; k < places.size(); ++k) image[places[k]] = v[places[k - 1]];
        }
        for (const auto& [places, successor] : basis_.sequences) {
            if (v[places.back()] == 0) continue;
            add_multiple_of_words(image.data(), successor.data(), successor.size(), v[places.back()], field_);
            poller_.add(successor.size());
        }
        return image;
    }

    /// By Horner's rule.
    Vector evaluate(const LayeredRow<Word>& sum, const Indices& names) {
        Vector v(n_);
        for (std::size_t power = sum.layers(); power-- > 0;) {
            v = times_matrix(v);
            Vector terms(n_);
            for (std::size_t j = 0; j < names.size(); ++j) {
                if (sum(power, j) == 0) continue;
                if (const Vector& generator = replaced_[names[j]]; generator.empty()) {
                    terms[basis_.sequences[names[j]].places.front()] = sum(power, j);
                } else {
                    field_.combine(v.data(), generator.data(), n_, 1, sum(power, j));
                }
            }
            field_.combine(v.data(), terms.data(), n_, 1, 1);
        }
        return v;
    }

    Grid<Word> sequences_of_generators(const std::vector<Polynomial>& factors) {
        Grid<Word> rows(n_, n_);
        std::size_t next = 0;
        for (std::size_t k = 0; k < factors.size(); ++k) {
            for (std::int64_t power = 0; power < factors[k].degree(); ++power) {
                if (power != 0) generators_[k] = times_matrix(generators_[k]);
                std::ranges::copy(generators_[k], rows.row(next++));
            }
        }
        return rows;
    }

    const KrylovBasis<Word>& basis_;
    std::size_t n_;
    const Zmod<Word>& field_;
    /// Empty for a generator that is still the first vector of its sequence.
    std::vector<Vector> replaced_;
    std::vector<Vector> generators_;
    WorkPoller poller_;
};

}  // namespace smith::detail
