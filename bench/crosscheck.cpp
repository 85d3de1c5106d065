// bench_crosscheck FILE FACTORS: checks what `form --list` printed against eliminations that it did not use.
//
// Modulo a prime q, the rank counts the factors that q does not divide. For a nonsingular matrix the determinant
// modulo fresh primes is the product of the factors, with one sign.
#include <algorithm>
#include <fstream>
#include <iostream>
#include <random>

#include "arith/elimination.hpp"
#include "base/primes.hpp"
#include "input.hpp"

int main(int argc, char** argv) try {
    using namespace smith;
    using namespace smith::detail;
    if (argc != 3) return 2;
    std::vector<Integer> factors;
    std::ifstream list(argv[2]);
    for (std::string line; std::getline(list, line);) factors.emplace_back(line);
    const Options options;
    Context context(options);
    const Operand a(bench::read_dense(argv[1]), context);

    std::vector<std::size_t> primes{2, 3, 5, 7, 11};
    std::random_device entropy;
    for (int fresh = 0; fresh < 2; ++fresh) primes.push_back(previous_prime((1 << 22) + entropy() % (1 << 22)));
    const Integer size = a.rows() == a.cols() ? product(factors) : 0;
    bool may_be_positive = true;
    bool may_be_negative = true;
    for (const std::size_t q : primes) {
        const Pivots pivots = eliminate_modulo(a, q, context);
        const auto units =
            std::count_if(factors.begin(), factors.end(), [&](const Integer& s) { return !divides(q, s); });
        may_be_positive = may_be_positive && divides(q, pivots.determinant - size);
        may_be_negative = may_be_negative && divides(q, pivots.determinant + size);
        if (pivots.count != static_cast<std::size_t>(units) || !(may_be_positive || may_be_negative)) {
            std::cerr << "the factors disagree with the matrix modulo " << q << '\n';
            return 1;
        }
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
