#include "smith/form.hpp"

#include <algorithm>

#include "abelian/residues.hpp"
#include "api/divided.hpp"
#include "drivers/form.hpp"
#include "drivers/invariants.hpp"
#include "smith/error.hpp"

namespace smith {
namespace {

Integer checked_determinant(const detail::Input& a, const Ring& ring, const Options& options) {
    if (a.rows() != a.cols()) throw InputError("a " + detail::shape_text(a) + " matrix has no determinant");
    detail::Context context(options);
    return detail::compute_determinant_over(ring, a, context);
}

bool has_unit_determinant(const detail::Input& a, const Options& options) {
    detail::Context context(options);
    return a.rows() == a.cols() && detail::compute_is_unimodular(a, context);
}

}  // namespace

std::vector<Integer> SmithForm::diagonal() const {
    std::vector<Integer> factors(rank - torsion.size(), 1);
    factors.insert(factors.end(), torsion.begin(), torsion.end());
    factors.resize(std::min(rows, cols));
    return factors;
}

std::string AbelianGroup::to_string() const {
    const auto exponent = [](std::size_t count) {
        return count == 1 ? "" : std::string("^").append(std::to_string(count));
    };
    std::string text = free_rank == 0 ? "" : std::string("Z").append(exponent(free_rank));
    for (auto run = torsion.begin(); run != torsion.end();) {
        const auto end = std::find_if(run, torsion.end(), [&](const Integer& order) { return order != *run; });
        const auto count = static_cast<std::size_t>(end - run);
        if (!text.empty()) text += " + ";
        text += count == 1 ? "Z/" + run->to_string() : "(Z/" + run->to_string() + ")" + exponent(count);
        run = end;
    }
    return text.empty() ? "0" : text;
}

SmithForm smith_form(MatrixView a, const Ring& ring, const Options& options) {
    detail::Context context(options);
    return detail::compute_form_over(ring, a, context);
}

std::size_t rank(MatrixView a, const Options& options) {
    detail::Context context(options);
    return detail::compute_rank(a, context);
}

std::size_t rank(MatrixView a, const Ring& ring, const Options& options) {
    detail::require_field(ring);
    detail::Context context(options);
    return detail::compute_rank_over(ring, a, context);
}

Integer determinant(MatrixView a, const Ring& ring, const Options& options) {
    return checked_determinant(a, ring, options);
}

Integer determinant(MatrixView a, const Options& options) { return checked_determinant(a, Ring::integers(), options); }

bool is_unimodular(MatrixView a, const Options& options) { return has_unit_determinant(a, options); }

SmithForm detail::smith_form(const Divided& a, const Options& options) {
    Context context(options);
    return compute_smith_form(a, context);
}

std::size_t detail::rank(const Divided& a, const Options& options) {
    Context context(options);
    return compute_rank(a, context);
}

Integer detail::determinant(const Divided& a, const Options& options) {
    return checked_determinant(a, Ring::integers(), options);
}
bool detail::is_unimodular(const Divided& a, const Options& options) { return has_unit_determinant(a, options); }

}  // namespace smith
