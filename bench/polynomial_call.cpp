// bench_polynomial_call form|frobenius|similarity RING FILE: prints the seconds of one library call, and then the
// degrees of the factors other than 1. `similarity` is the Frobenius form with its transformation.
#include <iostream>
#include <string_view>

#include "input.hpp"
#include "smith/polynomial_form.hpp"
#include "timing.hpp"

int main(int argc, char** argv) try {
    using namespace smith;
    if (argc != 4) return 2;
    constexpr double budget = 0.1;
    const std::string_view question = argv[1];
    const PolynomialRing ring(argv[2]);
    std::vector<Polynomial> factors;
    if (question == "form") {
        const PolynomialMatrix a = read_matrix(argv[3], ring);
        std::cout << bench::best_seconds(budget, [&] { factors = smith_form(a, ring).torsion; }) << '\n';
    } else {
        const RationalMatrix a{bench::read_dense(argv[3])};
        const Ring field = ring.characteristic() == 0 ? Ring::integers() : Ring::modulo(ring.characteristic());
        std::cout << bench::best_seconds(budget, [&] {
            factors = question == "frobenius" ? frobenius_form(a, field) : frobenius_transform(a, field).factors;
        }) << '\n';
    }
    for (const Polynomial& factor : factors) std::cout << factor.degree() << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
