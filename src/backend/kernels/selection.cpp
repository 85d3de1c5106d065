#include "backend/kernels/selection.hpp"

#include <cstdlib>
#include <string>

#include "smith/error.hpp"

namespace smith::detail {

std::vector<const Kernels*> supported_kernels() {
    std::vector<const Kernels*> tables;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
            if (__builtin_cpu_supports("avx512vnni")) {
                if (__builtin_cpu_supports("avx512ifma")) tables.push_back(&avx512_ifma_kernels);
                tables.push_back(&avx512_vnni_kernels);
            }
            tables.push_back(&avx512_kernels);
        }
        tables.push_back(&avx2_kernels);
    }
#elif defined(__aarch64__)
    tables.push_back(&neon_kernels);  // every ARM64 processor has it
#endif
    tables.push_back(&portable_kernels);
    return tables;
}

bool passes_self_check(const Kernels& kernels) {
    constexpr std::size_t rows = 7;
    constexpr std::size_t depth = 6;
    constexpr int m = 32749;
    const std::size_t cols = kernels.strip_width;
    Random random(1);
    const auto draw = [&](std::size_t count) {
        std::vector<Short> entries(count);
        for (Short& x : entries) x = static_cast<Short>(random.between(32000, 32767) * (random.below(2) == 0 ? 1 : -1));
        return entries;
    };
    const std::vector<Short> a = draw(rows * depth);
    const std::vector<Short> b = draw(depth * cols);
    std::vector<Short> strip(depth * cols);
    std::vector<Short> reduced(rows * cols);
    std::vector<double> exact(rows * cols);
    kernels.pack(b.data(), cols, depth, cols, strip.data());
    const ShortProduct product{a.data(), depth, strip.data(), rows, cols, depth / 2, 1, strip.data()};
    kernels.add_product(product, exact.data(), cols, 1);
    kernels.subtract_product_mod(product, reduced.data(), cols, modulus_of(m));
    for (std::size_t i = 0; i < rows * cols; ++i) {
        std::int64_t sum = 0;
        for (std::size_t k = 0; k < depth; ++k) sum += a[i / cols * depth + k] * b[k * cols + i % cols];
        if (exact[i] != static_cast<double>(sum) || (sum + reduced[i]) % m != 0 || std::abs(reduced[i]) > m / 2) {
            return false;
        }
    }
    return true;
}

const Kernels& select_kernels(std::string_view name) {
    std::string names;
    for (const Kernels* table : supported_kernels()) {
        if (!passes_self_check(*table)) continue;
        if (name.empty() || name == table->name) return *table;
        names.append(names.empty() ? "" : ", ").append(table->name);
    }
    if (names.empty()) throw Error("the arithmetic kernels fail their self-check; was smith built with -ffast-math?");
    throw InputError("SMITH_KERNEL names no kernel that runs on this CPU; those that do are " + names);
}

const Kernels& kernels(const Context& context) {
    if (context.forced_kernels != nullptr) return *context.forced_kernels;
    static const Kernels& chosen = []() -> const Kernels& {
        const char* name = std::getenv("SMITH_KERNEL");
        return select_kernels(name != nullptr ? name : "");
    }();
    return chosen;
}

}  // namespace smith::detail
