#include <utility>

#include "cluster/input.hpp"
#include "cluster/together.hpp"
#include "smith/mpi.hpp"
#include "transport.hpp"

namespace smith::mpi {
namespace {

detail::AnyInput make_input(const Input& input, const Options& shared) {
    if (const auto* path = std::get_if<std::string>(&input)) return detail::read_input(*path, {}, shared);
    const auto& rule = std::get<Rows>(input);
    detail::Context context(shared);
    const detail::Division rows(rule.rows, shared.ranks);
    rows.require_same(std::vector<Integer>{rule.rows, rule.cols});
    context.require_memory(static_cast<double>(rows.held()) * static_cast<double>(rule.cols) * sizeof(Integer),
                           "the matrix");
    Matrix own(rows.held(), rule.cols);
    for (std::size_t k = 0; k < own.rows(); ++k) {
        context.call_back([&] { rule.fill(rows.line(k), own.row(k)); });
        context.poll();
    }
    return detail::Divided(std::move(own), rows);
}

/// ask(input, shared options)
template <class Ask>
auto answer(MPI_Comm ranks, const Input& a, const Options& options, const Ask& ask) {
    decltype(ask(std::declval<detail::AnyInput>(), options)) result{};
    together(ranks, options, [&](const Options& shared) { result = ask(make_input(a, shared), shared); });
    return result;
}

/// The same with ask(matrix, shared options), for a matrix in any form.
template <class Ask>
auto answer_for_any(MPI_Comm ranks, const Input& a, const Options& options, const Ask& ask) {
    return answer(ranks, a, options, [&](const detail::AnyInput& input, const Options& shared) {
        return detail::visit_input([&](const auto& matrix) { return ask(matrix, shared); }, input);
    });
}

}  // namespace

SmithForm smith_form(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer_for_any(ranks, a, options,
                          [](const auto& x, const Options& shared) { return smith_form(x, shared); });
}

std::size_t rank(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer_for_any(ranks, a, options, [](const auto& x, const Options& shared) { return rank(x, shared); });
}

Integer determinant(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer_for_any(ranks, a, options,
                          [](const auto& x, const Options& shared) { return determinant(x, shared); });
}

Massager massager(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer(ranks, a, options, detail::input_massager);
}

std::optional<RationalMatrix> solve(MPI_Comm ranks, const Input& a, const Matrix& b, const Options& options) {
    return answer(ranks, a, options,
                  [&](const detail::AnyInput& x, const Options& shared) { return detail::input_solve(x, b, shared); });
}

void together(MPI_Comm ranks, const Options& options, const std::function<void(const Options&)>& body) {
    detail::MpiTransport transport(ranks);
    detail::run_together(transport, options, body);
}

}  // namespace smith::mpi
