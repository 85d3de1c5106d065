#include "smith/presentation.hpp"

#include "base/fmpz.hpp"
#include "smith/cokernel.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

void require_column_for_each_generator(const GroupPresentation& presentation, const SparseMatrix& a) {
    if (a.cols() == presentation.generators.size()) return;
    throw InputError("there are " + std::to_string(presentation.generators.size()) + " generators, but " +
                     std::to_string(a.cols()) + " columns");
}

void append_power(std::string& word, const std::string& name, const Integer& exponent) {
    word.append(word.empty() ? "" : "*").append(name);
    if (exponent != 1) word.append("^").append(exponent.to_string());
}

void append_multiple(std::string& sum, const std::string& name, const Integer& coefficient) {
    if (coefficient < 0 || !sum.empty()) sum += sum.empty() ? "-" : coefficient < 0 ? " - " : " + ";
    if (abs(coefficient) != 1) sum.append(abs(coefficient).to_string()).append("*");
    sum += name;
}

}  // namespace
}  // namespace detail

std::vector<std::string> GroupPresentation::spell(const SparseMatrix& elements) const {
    detail::require_column_for_each_generator(*this, elements);
    std::vector<std::string> words(elements.rows());
    for (const auto& [row, col, value] : elements.entries()) {
        (additive ? detail::append_multiple : detail::append_power)(words[row], generators[col], value);
    }
    for (std::string& word : words) {
        if (word.empty()) word += additive ? '0' : '1';
    }
    return words;
}

AbelianGroup abelianization(const GroupPresentation& presentation, const Options& options) {
    detail::require_column_for_each_generator(presentation, presentation.relations);
    return cokernel(presentation.relations, Side::rows, options);
}

SparseBasis abelianization_basis(const GroupPresentation& presentation, const Options& options) {
    detail::require_column_for_each_generator(presentation, presentation.relations);
    return cokernel_basis(presentation.relations, Summands::all, Side::rows, options);
}

}  // namespace smith
