#include "polynomial/logged.hpp"

#include "base/polynomials.hpp"
#include "coreless/modular_evidence.hpp"
#include "logged/factors.hpp"
#include "plan/storage.hpp"
#include "sparse/singly.hpp"

namespace smith::detail {
namespace {

/// A polynomial ring as the ring of the logged routes. Scalars says what each member does.
struct PolynomialScalars {
    using Element = Polynomial;
    using Dense = PolynomialMatrix;

    static Dense transposed(const Dense& a, Pace /*unused*/) { return a.transposed(); }
    [[nodiscard]] bool is_invertible(const Polynomial& f) const { return domain.size(f) == 0; }
    [[nodiscard]] bool divides(const Polynomial& g, const Polynomial& f) const { return domain.divides(g, f); }

    [[nodiscard]] BasicAssociate<Polynomial> associate(const Polynomial& f) const {
        return {domain.canonical(f), domain.inverse(domain.unit_of(f)), domain.unit_of(f)};
    }

    [[nodiscard]] BasicVectors<Polynomial> product(const BasicLog<Polynomial>& log, BasicVectors<Polynomial> vectors,
                                                   Replay task, Context& context) const {
        const std::vector<Integer> moduli(domain.characteristic() == 0 ? 0 : vectors.size(), domain.characteristic());
        task.moduli = moduli;
        return replay(log, std::move(vectors), task, context);
    }

    [[nodiscard]] PolynomialTransform transform(const Dense& a, Multipliers wanted, Context& context) const {
        return polynomial_transform(a, domain, wanted, context);
    }

    const PolynomialDomain& domain;
};

using PolynomialParts = BasicDecomposition<PolynomialScalars>;

/// Its rows and columns that are not zero.
BasicCore<PolynomialMatrix> core_of(BasicVectors<Polynomial> rows, std::size_t cols, Context& context) {
    BasicCore<PolynomialMatrix> core;
    Indices places(cols, no_index);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (!rows[i].empty()) core.rows.push_back(i);
        for (const auto& term : rows[i]) places[term.col] = 0;
    }
    for (std::size_t j = 0; j < cols; ++j) {
        if (places[j] == no_index) continue;
        places[j] = core.cols.size();
        core.cols.push_back(j);
    }
    context.require_memory(sizeof(Polynomial) * real(core.rows.size()) * real(core.cols.size()), "the core");
    core.entries = {core.rows.size(), core.cols.size()};
    for (std::size_t k = 0; k < core.rows.size(); ++k) {
        for (auto& term : rows[core.rows[k]]) core.entries(k, places[term.col]) = std::move(term.value);
    }
    return core;
}

std::optional<PolynomialParts> decompose(const PolynomialMatrix& a, const PolynomialScalars& ring,
                                         BasicLogs<Polynomial> logs, Context& context) {
    const std::size_t nonzeros =
        a.entries().size() - static_cast<std::size_t>(std::ranges::count(a.entries(), Polynomial()));
    if (!suits_sparse_elimination({a.rows(), a.cols(), nonzeros}, Ring::integers(), context)) return std::nullopt;
    const Phase phase(context, "sparse elimination");
    // The dense routes pay for the degrees, so elimination stops once those or the fill have grown a few times.
    const PivotLimits limits{.quotient = 12, .terms = 4 * nonzeros};
    const Reservation held = context.reserve(real(sizeof(BasicTerm<Polynomial>) * limits.terms), "sparse elimination");
    SingleEliminator eliminator(rows_of(a, {}, context), a.cols(), ring.domain, limits, context);
    PolynomialParts parts{a.rows(), a.cols(), {}, {}, std::move(logs), &ring};
    while (auto step = eliminator.next()) {
        context.poll();
        const auto write = [&](std::optional<BasicLog<Polynomial>>& log, std::size_t line, const auto& quotients) {
            if (!log) return;
            for (const auto& term : quotients) log->add_term(term.col, ring.domain.negative(term.value));
            log->end_step(StepKind::shear, line);
        };
        write(parts.logs.columns, step->pivot.col, step->in_row);
        write(parts.logs.rows, step->pivot.row, step->in_column);
        parts.pivots.push_back(std::move(step->pivot));
    }
    if (parts.pivots.empty()) return std::nullopt;
    BasicCore<PolynomialMatrix> core = core_of(std::move(eliminator).rest(), a.cols(), context);
    parts.held = context.hold(real(parts.logs.bytes()) + stored_bytes(core.entries.entries()));
    context.record_proof("exact elimination");
    context.record_step([&] {
        return "sparse elimination: " + std::to_string(parts.pivots.size()) + " pivots, a core of " +
               shape_text(core.entries);
    });
    if (!core.rows.empty()) parts.cores.push_back(std::move(core));
    return parts;
}

/// Adds a canonical factor that is no unit to a chain. It goes down from the top, leaving least common multiples.
void join_to_chain(std::vector<Polynomial>& chain, Polynomial f, const PolynomialDomain& domain) {
    std::size_t k = chain.size();
    for (; k != 0 && f != 1 && !domain.divides(chain[k - 1], f); --k) {
        const Polynomial common = domain.gcd(chain[k - 1], f);
        chain[k - 1] = domain.product(chain[k - 1], domain.quotient(f, common));
        f = common;
    }
    if (f != 1) chain.insert(chain.begin() + static_cast<std::ptrdiff_t>(k), std::move(f));
}

}  // namespace

std::optional<PolynomialForm> logged_form(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context) {
    const PolynomialScalars ring{domain};
    const std::optional<PolynomialParts> parts = is_pencil(a) ? std::nullopt : decompose(a, ring, {}, context);
    if (!parts) return std::nullopt;
    PolynomialForm form =
        parts->cores.empty() ? PolynomialForm() : polynomial_form(parts->cores[0].entries, domain, context);
    for (const auto& pivot : parts->pivots) {
        context.poll();
        join_to_chain(form.torsion, domain.canonical(pivot.value), domain);
    }
    return PolynomialForm{a.rows(), a.cols(), form.rank + parts->pivots.size(), std::move(form.torsion)};
}

std::optional<std::size_t> logged_rank(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context) {
    const PolynomialScalars ring{domain};
    const std::optional<PolynomialParts> parts = is_pencil(a) ? std::nullopt : decompose(a, ring, {}, context);
    if (!parts) return std::nullopt;
    return parts->pivots.size() +
           (parts->cores.empty() ? 0 : polynomial_rank(parts->cores[0].entries, domain, context));
}

std::optional<Polynomial> logged_determinant(const PolynomialMatrix& a, const PolynomialDomain& domain,
                                             Context& context) {
    const PolynomialScalars ring{domain};
    const std::optional<PolynomialParts> parts = is_pencil(a) ? std::nullopt : decompose(a, ring, {}, context);
    if (!parts) return std::nullopt;
    Indices rows = parts->cores.empty() ? Indices() : parts->cores[0].rows;
    Indices cols = parts->cores.empty() ? Indices() : parts->cores[0].cols;
    if (rows.size() != cols.size() || rows.size() + parts->pivots.size() != a.rows()) return Polynomial();
    Polynomial determinant = rows.empty() ? 1 : polynomial_determinant(parts->cores[0].entries, domain, context);
    for (const auto& pivot : parts->pivots) {
        context.poll();
        rows.push_back(pivot.row);
        cols.push_back(pivot.col);
        determinant = domain.product(determinant, pivot.value);
    }
    return sign_of_pairing(rows, cols) > 0 ? determinant : domain.negative(determinant);
}

std::optional<PolynomialTransform> logged_transform(const PolynomialMatrix& a, const PolynomialDomain& domain,
                                                    Multipliers wanted, Context& context) {
    const PolynomialScalars ring{domain};
    const auto log_if = [](bool is_needed) { return is_needed ? std::optional(BasicLog<Polynomial>()) : std::nullopt; };
    std::optional<PolynomialParts> parts =
        decompose(a, ring, {log_if(wanted.U || wanted.Uinv), log_if(wanted.V || wanted.Vinv)}, context);
    if (!parts) return std::nullopt;
    const Phase phase(context, "multipliers");
    BasicFactors<Polynomial> factors =
        factors_of_parts(*parts, wanted, dense_diagonal_factors<PolynomialScalars>, context);
    PolynomialTransform t{factors.values, {}, {}, {}, {}};
    t.S.resize(std::min(a.rows(), a.cols()));
    Reservation held = context.hold(0);
    const auto as_matrix = [&](BasicVectors<Polynomial> lines, bool are_rows, std::size_t order) {
        const double bytes = sizeof(Polynomial) * real(order) * real(order);
        context.require_memory(bytes, "the multipliers");
        held.resize(held.bytes() + bytes);
        PolynomialMatrix x(order, order);
        for (std::size_t k = 0; k < order; ++k) {
            for (auto& term : lines[k]) (are_rows ? x(k, term.col) : x(term.col, k)) = std::move(term.value);
        }
        return x;
    };
    take_back_multipliers(*parts, std::move(factors), wanted, {}, t, context, as_matrix);
    return t;
}

}  // namespace smith::detail
