// bench_call smith|flint FILE: prints the seconds of one library call for the Smith form, and then the diagonal.
#include <iostream>
#include <string_view>

#include "base/flint_matrix.hpp"
#include "input.hpp"
#include "smith/form.hpp"
#include "timing.hpp"

int main(int argc, char** argv) try {
    using namespace smith;
    if (argc != 3) return 2;
    constexpr double budget = 0.1;
    const Matrix a = bench::read_dense(argv[2]);
    std::vector<Integer> diagonal;
    if (std::string_view(argv[1]) == "flint") {
        const detail::FlintView input(a);
        detail::FlintMatrix form(a.rows(), a.cols());
        std::cout << bench::best_seconds(budget, [&] { fmpz_mat_snf(form.get(), input.get()); }) << '\n';
        const Matrix s = form.take();
        for (std::size_t i = 0; i < std::min(s.rows(), s.cols()); ++i) diagonal.push_back(s(i, i));
    } else {
        SmithForm form;
        std::cout << bench::best_seconds(budget, [&] { form = smith_form(a); }) << '\n';
        diagonal = form.diagonal();
    }
    for (const Integer& factor : diagonal) std::cout << factor << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
