// bench_dgemm N: prints G(N), the seconds of one N x N dgemm, and then what computed it.
#include <cblas.h>

#include <cstdlib>
#include <iostream>
#include <vector>

#include "timing.hpp"

int main(int argc, char** argv) {
    if (argc != 2) return 2;
    const auto n = static_cast<int>(std::strtol(argv[1], nullptr, 10));
    const std::vector<double> a(static_cast<std::size_t>(n) * n, 1.5);
    std::vector<double> c = a;
    std::cout << smith::bench::best_seconds(0.4, [&] {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a.data(), n, a.data(), n, 0, c.data(), n);
    }) << '\n';
#ifdef OPENBLAS_VERSION
    std::cout << openblas_get_config() << '\n';
#endif
}
