// Over Z/m a matrix has one Smith form whose entries divide m. So S is right if it is such a chain, the multipliers are
// invertible, and one of the identities between them holds.
#include <algorithm>

#include "verify/exact.hpp"
#include "verify/invertible.hpp"
#include "verify/verdicts.hpp"

namespace smith::detail::exact {
namespace {

/// In the storage of the factors, but by the dense code where they are so full that it is faster.
SparseMatrix fastest_product(const SparseMatrix& a, const SparseMatrix& b, Steps& steps) {
    constexpr double dense_speedup = 30;
    const RowLists rows(b, steps);
    double updates = 0;
    for (const Entry& x : a.entries()) updates += static_cast<double>(rows[x.col].size());
    const double volume = static_cast<double>(a.rows()) * static_cast<double>(a.cols()) * static_cast<double>(b.cols());
    if (dense_speedup * updates <= volume) return times(a, b, steps);
    return SparseMatrix(times(dense_copy_of(a, steps), dense_copy_of(b, steps), steps));
}

Matrix fastest_product(const Matrix& a, const Matrix& b, Steps& steps) { return times(a, b, steps); }

/// One text serves dense and sparse matrices: `Storage` is either type.
template <class Storage>
class ModularCheck {
public:
    ModularCheck(const Integer& m, Steps& steps) : m_(m), steps_(steps) {}

    template <class Claim>
    std::string failure(const Storage& a, const Claim& t) {
        for (const std::string& text :
             {diagonal_failure(t.S, std::min(a.rows(), a.cols())), side_failure("U", t.U, t.Uinv, a.rows()),
              side_failure("V", t.V, t.Vinv, a.cols())}) {
            if (!text.empty()) return text;
        }
        Storage left = reduced(a);
        Storage right = reduced(diagonal_matrix(a, t.S));
        if (t.V) left = product(left, reduced(*t.V));
        if (t.U) left = product(reduced(*t.U), left);
        if (!t.U) right = product(reduced(*t.Uinv), right);
        if (!t.V) right = product(right, reduced(*t.Vinv));
        if (are_equal(left, right, steps_)) return {};
        return std::string(t.U ? "U A" : "A") + (t.V ? " V" : "") + " is not " + (t.U ? "S" : "Uinv S") +
               (t.V ? "" : " Vinv");
    }

private:
    std::string diagonal_failure(const std::vector<Integer>& s, std::size_t size) {
        if (s.size() != size) return "S has " + std::to_string(s.size()) + " entries, not " + std::to_string(size);
        for (std::size_t i = 0; i < size; ++i) {
            if (is_zero(s[i]) || (s[i] != m_ && divides(s[i], m_))) continue;
            return "entry " + std::to_string(i + 1) + " of S is neither 0 nor a proper divisor of the modulus";
        }
        return chain_failure(s, steps_);
    }

    std::string side_failure(const std::string& name, const std::optional<Storage>& x,
                             const std::optional<Storage>& inverse, std::size_t n) {
        const std::string inverse_name = name + "inv";
        if (!x && !inverse) return "a check modulo a number needs " + name + " or " + inverse_name;
        if (std::string text = x ? shape_failure(name, *x, n, n) : ""; !text.empty()) return text;
        if (std::string text = inverse ? shape_failure(inverse_name, *inverse, n, n) : ""; !text.empty()) return text;
        if (x && inverse) {
            const bool holds = starts_identity(product(reduced(*x), reduced(*inverse)), steps_);
            return holds ? "" : name + " " + inverse_name + " is not the identity";
        }
        return is_invertible(reduced(x ? *x : *inverse), m_, steps_) ? ""
                                                                     : (x ? name : inverse_name) + " is not invertible";
    }

    static Storage diagonal_matrix(const Storage& shape, const std::vector<Integer>& s) {
        std::vector<Entry> entries;
        for (std::size_t i = 0; i < s.size(); ++i) entries.push_back({i, i, s[i]});
        SparseMatrix result(shape.rows(), shape.cols(), std::move(entries));
        if constexpr (std::is_same_v<Storage, Matrix>) {
            return result.dense();
        } else {
            return result;
        }
    }

    Storage reduced(const Storage& a) { return residues_of(a, m_, steps_); }
    Storage product(const Storage& a, const Storage& b) { return reduced(fastest_product(a, b, steps_)); }

    const Integer& m_;
    Steps& steps_;
};

}  // namespace

template <class Storage>
Verdict modular_verdict(const Storage& a, const BasicTransform<Storage>& t, const Integer& m, const Options& options) {
    Context context(options);
    const Phase phase(context, "verify");
    Steps steps(context);
    return {ModularCheck<Storage>(m, steps).failure(a, t)};
}

template Verdict modular_verdict(const Matrix&, const BasicTransform<Matrix>&, const Integer&, const Options&);
template Verdict modular_verdict(const SparseMatrix&, const BasicTransform<SparseMatrix>&, const Integer&,
                                 const Options&);

}  // namespace smith::detail::exact
