// linbox FILE: prints the seconds that LinBox takes for the Smith form, and then the nonzero factors.
// Plain files take its adaptive method and SMS files its valence method. Both are Monte Carlo.
#if __has_include(<linbox/linbox-config.h>)

#include <linbox/linbox-config.h>
// After the configuration, which the others need.
#include <linbox/algorithms/smith-form-adaptive.h>
#include <linbox/algorithms/smith-form-valence.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <string>

namespace {

template <class Work>
void report(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    const auto factors = work();
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
    for (const auto& factor : factors) std::cout << factor << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 2) return 2;
    using Integers = Givaro::ZRing<Givaro::Integer>;
    const Integers integers;
    std::string header;
    std::getline(std::ifstream(argv[1]), header);
    std::ifstream file(argv[1]);
    LinBox::MatrixStream<Integers> stream(integers, file);
    if (header.back() == 'M') {
        const LinBox::SparseMatrix<Integers> a(stream);
        report([&] {
            std::vector<Givaro::Integer> factors;
            PAR_BLOCK { LinBox::smithValence(factors, a, argv[1]); }
            return factors;
        });
    } else {
        const LinBox::DenseMatrix<Integers> a(stream);
        report([&] {
            LinBox::DenseVector<Integers> factors(integers, std::min(a.rowdim(), a.coldim()));
            LinBox::SmithFormAdaptive::smithForm(factors, a);
            return std::vector<Givaro::Integer>(factors.begin(), factors.end());
        });
    }
} catch (...) {
    return 2;
}

#endif
