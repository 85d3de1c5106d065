// bench_rates: prints each constant of cost/rates.hpp, and what it is on this machine. Then the same for the products
// that lifting spends its time in, beside the rate that would bound them.
#include <iostream>
#include <numeric>
#include <vector>

#include "backend/lane_matrix.hpp"
#include "backend/products.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
#include "timing.hpp"

namespace smith::detail {
namespace {

template <class Work>
double nanoseconds_each(double count, const Work& work) {
    constexpr double budget = 0.3;
    return 1e9 * bench::best_seconds(budget, work) / count;
}

void print(std::string_view name, double assumed, double measured) {
    std::cout << name << '\t' << assumed << '\t' << measured << '\n';
}

/// For each multiply-add, modulo a prime of 14 bits.
double short_product(std::size_t vectors, std::size_t n, Context& context) {
    Grid<Short> b(n, n);
    for (std::size_t i = 0; i < n; ++i) std::fill_n(b.row(i), n, 1);
    const Packed<Short> packed(b.view(), Layout::plain, context);
    Grid<Short> c(vectors, n);
    return nanoseconds_each(real(vectors * n * n), [&] {
        packed.subtract_product_mod(c.view(), b.view().row_range(0, vectors), modulus_of(16381), context);
    });
}

double double_product(Context& context) {
    constexpr std::size_t n = 768;
    Grid<double> a(n, n);
    Grid<double> c(n, n);
    return nanoseconds_each(real(n * n * n),
                            [&] { add_real_product(c.view(), 1, a.view(), a.view(), Transposed::neither, context); });
}

double lane_product(Context& context) {
    constexpr std::size_t n = 64;
    constexpr std::size_t lanes = 2 * block_lanes;
    const LaneMatrix a(n, n, lanes, context);
    const Grid<double> x(n, lanes);
    Grid<double> c(n, lanes);
    return nanoseconds_each(real(n * n * lanes), [&] { a.add_product(c.view(), x.view(), context); });
}

double reading(std::size_t bytes, Context& context) {
    std::vector<double> data(bytes / sizeof(double), 1);
    constexpr std::size_t row = 512;
    std::vector<double> sums(row);
    const RowOperations operations(context);
    return nanoseconds_each(real(bytes), [&] {
        for (std::size_t first = 0; first < data.size(); first += row)
            operations.add_multiple(sums.data(), &data[first], row, 1);
    });
}

void print_scalar_rates(Context& context) {
    constexpr std::size_t count = 1 << 16;
    std::vector<double> row(1024, 12345);
    print("word_pass", rate::word_pass, nanoseconds_each(real(row.size()), [&] {
              RowOperations(context).reduce(row.data(), row.size(), modulus_of(16381));
          }));
    std::vector<std::size_t> places(count);
    for (std::size_t& place : places) place = context.random().below(16 * count);
    std::vector<std::size_t> sums(16 * count);
    print("scalar_update", rate::scalar_update, nanoseconds_each(count, [&] {
              for (const std::size_t place : places) sums[place] += 3 * place;
          }));
    const auto product = [&](std::size_t limbs) {
        const Integer x = power(2, 64 * limbs) - 1;
        const Integer y = x - 2;
        Integer sum;
        return nanoseconds_each(1, [&] { add_product(sum, x, y); });
    };
    const double call = product(2);
    constexpr std::size_t limbs = 16;
    print("integer_call", rate::integer_call, call);
    print("limb_product", rate::limb_product, (product(limbs) - call) / real(limbs * limbs));
}

}  // namespace
}  // namespace smith::detail

int main() try {
    using namespace smith::detail;
    const smith::Options options{.threads = 1};
    Context context(options);
    const double in_cache = short_product(96, 512, context);
    const double from_memory = reading(std::size_t{1} << 29, context);
    print("short_product", rate::short_product, in_cache);
    print("double_product", rate::double_product, double_product(context));
    print("lane_product", rate::lane_product, lane_product(context));
    print_scalar_rates(context);
    print("cached_byte", rate::cached_byte, reading(std::size_t{1} << 23, context));
    print("memory_byte", rate::memory_byte, from_memory);
    for (const auto& [vectors, n] :
         {std::pair<std::size_t, std::size_t>{1, 10007}, {12, 2003}, {18, 5003}, {18, 10007}}) {
        print(std::to_string(vectors) + " x " + std::to_string(n),
              std::max(in_cache, from_memory * sizeof(Short) / real(vectors)), short_product(vectors, n, context));
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
