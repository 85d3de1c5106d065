// bench_crosscheck FILE FACTORS: checks what `form --list` printed against eliminations that it did not use.
//
// Modulo a prime q, the rank counts the factors that q does not divide. For a nonsingular matrix the determinant
// modulo fresh primes is the product of the factors, with one sign. Of a square sparse matrix that is too large to be
// made dense, only the determinant is checked.
#include <algorithm>
#include <fstream>
#include <iostream>
#include <random>

#include "arith/elimination.hpp"
#include "base/primes.hpp"
#include "input.hpp"
#include "wiedemann.hpp"

namespace {

using namespace smith;
using namespace smith::detail;

bool reported(bool agrees, std::size_t prime) {
    if (!agrees) std::cerr << "the factors disagree with the matrix modulo " << prime << '\n';
    return agrees;
}

bool agrees_with_eliminations(const Matrix& matrix, const std::vector<Integer>& factors) {
    const Options options;
    Context context(options);
    const Operand a(matrix, context);
    std::vector<std::size_t> primes{2, 3, 5, 7, 11};
    std::random_device entropy;
    for (int fresh = 0; fresh < 2; ++fresh) primes.push_back(previous_prime((1 << 22) + entropy() % (1 << 22)));
    const Integer size = a.rows() == a.cols() ? product(factors) : 0;
    bool may_be_positive = true;
    bool may_be_negative = true;
    return std::ranges::all_of(primes, [&](std::size_t q) {
        const Pivots pivots = eliminate_modulo(a, q, context);
        const auto units = std::ranges::count_if(factors, [&](const Integer& s) { return !divides(q, s); });
        may_be_positive = may_be_positive && divides(q, pivots.determinant - size);
        may_be_negative = may_be_negative && divides(q, pivots.determinant + size);
        return reported(pivots.count == static_cast<std::size_t>(units) && (may_be_positive || may_be_negative), q);
    });
}

/// A last factor of zero is taken for that of a Laplacian, whose cofactors are all the product of the others.
bool agrees_with_determinant(const SparseMatrix& a, std::vector<Integer> factors) {
    if (factors.back() == 0) factors.pop_back();
    std::mt19937_64 random(std::random_device{}());
    const ulong q = n_nextprime((ulong{1} << 56) + (random() >> 8), 1);
    const Integer determinant = bench::leading_minor_modulo(a, factors.size(), q, random);
    const Integer size = product(factors);
    return reported(size != 0 && (divides(q, determinant - size) || divides(q, determinant + size)), q);
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 3) return 2;
    std::vector<Integer> factors;
    std::ifstream list(argv[2]);
    for (std::string line; std::getline(list, line);) factors.emplace_back(line);
    constexpr std::size_t largest_dense_order = 14000;
    AnyMatrix a = read_matrix(argv[1]);
    const auto* sparse = std::get_if<SparseMatrix>(&a);
    const bool stays_sparse =
        sparse != nullptr && sparse->rows() == sparse->cols() && sparse->rows() > largest_dense_order;
    const bool agrees = stays_sparse ? agrees_with_determinant(*sparse, factors)
                                     : agrees_with_eliminations(bench::dense_of(std::move(a)), factors);
    return agrees ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
