#include "massager/nonsingular.hpp"

#include <algorithm>

#include "massager/bls.hpp"
#include "massager/direct.hpp"
#include "massager/planner.hpp"
#include "smith/error.hpp"

namespace smith::detail {

namespace {

bool suits_direct_route(std::size_t rows, std::size_t cols, const Tuning& tuning) {
    // A rectangular matrix takes the modular route about four times as long as a square one.
    const std::size_t limit = rows == cols ? tuning.direct_limit : tuning.direct_limit * 3 / 2;
    const std::size_t side = std::min(rows, cols);
    return side <= tuning.direct_limit / 4 || rows * cols * side <= limit * limit * limit;
}

}  // namespace

double dense_memory(std::size_t rows, std::size_t cols) {
    const auto side = static_cast<double>(std::min(rows, cols));
    return 12 * static_cast<double>(rows) * static_cast<double>(cols) + 16 * side * side;
}

std::optional<Prepared> prepare(const Matrix& a, RankQuestion question, Context& context) {
    const std::size_t side = std::min(a.rows(), a.cols());
    const bool is_automatic = context.options().method == Method::automatic;
    if (side == 0 || (is_automatic && suits_direct_route(a.rows(), a.cols(), context.tuning))) return std::nullopt;
    context.require_memory(dense_memory(a.rows(), a.cols()), "a dense " + shape_text(a) + " matrix");
    auto operand = std::make_shared<const Operand>(a, context);
    if (is_automatic && operand->bits() > context.tuning.direct_bits * side) return std::nullopt;
    std::optional<Blocks> blocks = prove_rank(operand, question, context);
    if (!blocks) return std::nullopt;
    return Prepared{std::move(operand), *std::move(blocks)};
}

Outcome analyse_nonsingular(Solver& solver, Wanted wanted, Context& context) {
    return context.options().method == Method::bls ? run_bls(solver, context) : run_planner(solver, wanted, context);
}

Massager compute_massager(const Matrix& a, Context& context) {
    if (a.rows() != a.cols()) {
        throw InputError("a " + shape_text(a) + " matrix has no Smith massager: only a square nonsingular one has");
    }
    std::optional<Massager> result;
    if (const std::optional<Prepared> prepared = prepare(a, RankQuestion::nonsingularity, context); !prepared) {
        result = direct_massager(a, context);
    } else if (prepared->blocks.is_whole()) {
        result = analyse_nonsingular(*prepared->blocks.solver, Wanted::massager, context).massager;
    }
    if (!result) throw InputError("the matrix is singular, so it has no Smith massager: that describes the inverse");
    return *std::move(result);
}

}  // namespace smith::detail
