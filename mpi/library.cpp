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

/// ask(matrix, shared options), for a matrix in any form.
template <class Result, class Ask>
Result answer(MPI_Comm ranks, const Input& a, const Options& options, const Ask& ask) {
    Result result{};
    together(ranks, options, [&](const Options& shared) {
        result = detail::visit_input([&](const auto& matrix) { return ask(matrix, shared); }, make_input(a, shared));
    });
    return result;
}

}  // namespace

SmithForm smith_form(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer<SmithForm>(ranks, a, options,
                             [](const auto& x, const Options& shared) { return smith_form(x, shared); });
}

std::size_t rank(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer<std::size_t>(ranks, a, options, [](const auto& x, const Options& shared) { return rank(x, shared); });
}

Integer determinant(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer<Integer>(ranks, a, options,
                           [](const auto& x, const Options& shared) { return determinant(x, shared); });
}

Massager massager(MPI_Comm ranks, const Input& a, const Options& options) {
    return answer<Massager>(ranks, a, options,
                            [](const auto& x, const Options& shared) { return massager(x, shared); });
}

std::optional<RationalMatrix> solve(MPI_Comm ranks, const Input& a, const Matrix& b, const Options& options) {
    return answer<std::optional<RationalMatrix>>(
        ranks, a, options, [&](const auto& x, const Options& shared) { return solve(x, b, shared); });
}

void together(MPI_Comm ranks, const Options& options, const std::function<void(const Options&)>& body) {
    detail::MpiTransport transport(ranks);
    detail::run_together(transport, options, body);
}

}  // namespace smith::mpi
