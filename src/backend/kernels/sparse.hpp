// The kernels for sparse matrices, under the rules of generic.hpp. One entry of all the vectors is a few registers.
#pragma once

#include "backend/kernels/kernels.hpp"

namespace smith::detail {

template <class Isa>
class GenericSparseKernels {
public:
    static constexpr SparseKernels table() { return {product, descend, turn, energies, add_product, substitute}; }

private:
    using Size = std::size_t;
    using Doubles = typename Isa::Doubles;
    using Floats = typename Isa::Floats;
    static constexpr Size floats = sizeof(Floats) / sizeof(float);
    static constexpr Size doubles = sizeof(Doubles) / sizeof(double);

    template <class Vector>
    static Vector load(const void* source) {
        Vector value;
        __builtin_memcpy(&value, source, sizeof value);
        return value;
    }

    template <class Vector>
    static void store(void* target, const Vector& value) {
        __builtin_memcpy(target, &value, sizeof value);
    }

    static void product(SparseRows a, const float* p, float* q, float* sums) {
        Floats dots[float_lanes / floats] = {};
        for (Size i = a.begin; i < a.end; ++i) {
            // Two sums hide the latency of a long row.
            Floats row[float_lanes / floats] = {};
            Floats other[float_lanes / floats] = {};
            const auto add = [&](Floats* sum, Size k) {
                const float* source = p + a.cols[k] * float_lanes;
                for (Size v = 0; v < float_lanes / floats; ++v)
                    sum[v] += a.values[k] * load<Floats>(source + v * floats);
            };
            Size k = a.starts[i];
            for (; k + 1 < a.starts[i + 1]; k += 2) {
                add(row, k);
                add(other, k + 1);
            }
            if (k < a.starts[i + 1]) add(row, k);
            for (Size v = 0; v < float_lanes / floats; ++v) {
                row[v] += other[v];
                store(q + i * float_lanes + v * floats, row[v]);
                dots[v] += row[v] * load<Floats>(p + i * float_lanes + v * floats);
            }
        }
        store(sums, dots);
    }

    static void descend(Size begin, Size end, const float* alpha, const float* p, const float* q, const float* weights,
                        float* x, float* r, float* sums) {
        Floats dots[float_lanes / floats] = {};
        for (Size i = begin; i < end; ++i) {
            for (Size v = 0; v < float_lanes / floats; ++v) {
                const Size at = i * float_lanes + v * floats;
                const auto factor = load<Floats>(alpha + v * floats);
                const Floats rest = load<Floats>(r + at) - factor * load<Floats>(q + at);
                store(x + at, load<Floats>(x + at) + factor * load<Floats>(p + at));
                store(r + at, rest);
                dots[v] += weights[i] * rest * rest;
            }
        }
        store(sums, dots);
    }

    static void turn(Size begin, Size end, const float* beta, const float* r, const float* weights, float* p) {
        for (Size i = begin; i < end; ++i) {
            for (Size v = 0; v < float_lanes / floats; ++v) {
                const Size at = i * float_lanes + v * floats;
                store(p + at,
                      weights[i] * load<Floats>(r + at) + load<Floats>(beta + v * floats) * load<Floats>(p + at));
            }
        }
    }

    static void energies(SparseRows a, const float* x, double* energies, double* sizes) {
        Doubles dots[float_lanes / doubles] = {};
        Doubles squares[float_lanes / doubles] = {};
        for (Size i = a.begin; i < a.end; ++i) {
            Doubles row[float_lanes / doubles] = {};
            double weight = 0;
            for (Size k = a.starts[i]; k < a.starts[i + 1]; ++k) {
                const double value = a.values[k];
                weight += __builtin_fabs(value);
                for (Size v = 0; v < float_lanes / doubles; ++v)
                    row[v] += value * Isa::widen(x + a.cols[k] * float_lanes + v * doubles);
            }
            for (Size v = 0; v < float_lanes / doubles; ++v) {
                const Doubles own = Isa::widen(x + i * float_lanes + v * doubles);
                dots[v] += row[v] * own;
                squares[v] += weight * own * own;
            }
        }
        store(energies, dots);
        store(sizes, squares);
    }

    struct Block {
        Doubles parts[block_lanes / doubles];
    };

    static Block row_product(const SparseRows& a, Size i, const double* x) {
        Block row = {};
        for (Size k = a.starts[i]; k < a.starts[i + 1]; ++k) {
            const double value = a.values[k];
            for (Size v = 0; v < block_lanes / doubles; ++v)
                row.parts[v] += value * load<Doubles>(x + a.cols[k] * block_lanes + v * doubles);
        }
        return row;
    }

    static void add_product(SparseRows a, double sign, const double* x, double* sums) {
        for (Size i = a.begin; i < a.end; ++i) {
            const Block row = row_product(a, i, x);
            for (Size v = 0; v < block_lanes / doubles; ++v) {
                double* target = sums + i * block_lanes + v * doubles;
                store(target, load<Doubles>(target) + sign * row.parts[v]);
            }
        }
    }

    static void substitute(SparseRows a, bool is_backwards, double* x, Modulus m) {
        // As in generic.hpp, the sum with the offset is rounded to an integer, and a second pass mends the first.
        const auto residue = [m](Doubles y) { return y - ((y * m.reciprocal + 0x1.8p52) - 0x1.8p52) * m.value; };
        for (Size count = 0; count < a.end - a.begin; ++count) {
            const Size i = is_backwards ? a.end - 1 - count : a.begin + count;
            const Block row = row_product(a, i, x);
            for (Size v = 0; v < block_lanes / doubles; ++v) {
                double* target = x + i * block_lanes + v * doubles;
                store(target, residue(residue(load<Doubles>(target) + row.parts[v])));
            }
        }
    }
};

}  // namespace smith::detail
