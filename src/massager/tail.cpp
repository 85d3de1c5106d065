// The modulus is split into coprime parts, each eliminated in the fastest ring that holds it, and the kernels are
// joined by the Chinese remainder theorem.
#include "massager/tail.hpp"

#include <algorithm>

#include "arith/elimination.hpp"
#include "base/primes.hpp"
#include "massager/kernel.hpp"
#include "massager/layers.hpp"
#include "system/memory.hpp"

namespace smith::detail {

std::vector<TailPart> tail_parts(const Integer& m, const Context& context) {
    std::vector<TailPart> powers;
    for (const auto& [base, exponent] : split_by_small_primes(m)) {
        TailPart& part = powers.emplace_back(TailPart{power(base, exponent)});
        if (base > double_modulus_limit || part.modulus <= double_modulus_limit) continue;
        part.prime = fmpz_get_ui(raw(base));
        part.exponent = exponent;
    }
    std::ranges::sort(powers, std::greater(), &TailPart::modulus);
    std::vector<TailPart> parts;
    for (TailPart& added : powers) {
        const auto has_room = [&](const TailPart& part) {
            const bool is_in_shorts = part.modulus <= short_modulus_limit && has_fast_shorts(context);
            return part.modulus * added.modulus <= (is_in_shorts ? short_modulus_limit : double_modulus_limit);
        };
        if (const auto found = std::ranges::find_if(parts, has_room); found != parts.end()) {
            found->modulus *= added.modulus;
        } else {
            parts.push_back(std::move(added));
        }
    }
    return parts;
}

Cost TailPart::cost(const Model& model) const {
    return prime != 0 ? model.layers(prime, exponent) : model.elimination(modulus);
}

Basis kernel_modulo(const Operand& a, const Integer& m, bool with_vectors, Context& context) {
    const Phase phase(context, "tail");
    const std::vector<TailPart> parts = tail_parts(m, context);
    context.record_step([&] {
        std::string text = "elimination modulo";
        for (const TailPart& part : parts) {
            text += " " + (part.prime != 0          ? std::to_string(part.prime) + "^" + std::to_string(part.exponent)
                           : is_small(part.modulus) ? part.modulus.to_string()
                                                    : "(" + std::to_string(bit_length(part.modulus)) + " bits)");
        }
        return text;
    });
    const Model model(a.sizes(), context);
    std::vector<Cost> costs;
    costs.reserve(parts.size());
    for (const TailPart& part : parts) costs.push_back(part.cost(model));
    std::vector<Basis> kernels(parts.size());
    for_each_elimination(context, costs, [&](std::size_t index) {
        const TailPart& part = parts[index];
        // Layers take a whole copy on each rank.
        const bool has_room = !a.is_divided() || context.has_room_for(costs[index].bytes);
        kernels[index] =
            part.prime != 0 && has_room
                ? kernel_by_layers(a, part.prime, part.exponent, with_vectors, context)
                : with_ring(part.modulus, context, [&](const auto& ring) {
                      return kernel_by_elimination(a.residues(ring).view(), a.division(), ring, with_vectors);
                  });
    });
    return coprime_sum(std::move(kernels), context);
}

}  // namespace smith::detail
