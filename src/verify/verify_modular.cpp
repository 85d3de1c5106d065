// Over Z/m a matrix has one Smith form whose entries divide m. So S is right if it is such a chain, the multipliers are
// invertible, and one of the identities between them holds.
#include <algorithm>

#include "smith/error.hpp"
#include "smith/modular.hpp"
#include "verify/exact.hpp"

namespace smith {
namespace detail::exact {
namespace {

class ModularCheck {
public:
    ModularCheck(const Integer& m, Steps& steps) : m_(m), steps_(steps) {}

    std::string failure(const Matrix& a, const Transform& t) {
        for (const std::string& text :
             {diagonal_failure(t.S, std::min(a.rows(), a.cols())), side_failure("U", t.U, t.Uinv, a.rows()),
              side_failure("V", t.V, t.Vinv, a.cols())}) {
            if (!text.empty()) return text;
        }
        Matrix left = reduced(a);
        Matrix right(a.rows(), a.cols());
        for (std::size_t i = 0; i < t.S.size(); ++i) right(i, i) = t.S[i];
        if (t.U) left = product(*t.U, left);
        if (t.V) left = product(left, *t.V);
        if (!t.U) right = product(*t.Uinv, right);
        if (!t.V) right = product(right, *t.Vinv);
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

    std::string side_failure(const std::string& name, const std::optional<Matrix>& x,
                             const std::optional<Matrix>& inverse, std::size_t n) {
        const std::string inverse_name = name + "inv";
        if (!x && !inverse) return "a check modulo a number needs " + name + " or " + inverse_name;
        if (std::string text = x ? shape_failure(name, *x, n, n) : ""; !text.empty()) return text;
        if (std::string text = inverse ? shape_failure(inverse_name, *inverse, n, n) : ""; !text.empty()) return text;
        if (x && inverse) {
            const bool holds = are_equal(product(*x, *inverse), Matrix::identity(n), steps_);
            return holds ? "" : name + " " + inverse_name + " is not the identity";
        }
        return is_invertible(reduced(x ? *x : *inverse)) ? "" : (x ? name : inverse_name) + " is not invertible";
    }

    Matrix reduced(Matrix a) {
        for (Integer& entry : a.entries()) {
            steps_.pace(entry);
            reduce(entry, m_);
        }
        return a;
    }

    Matrix product(const Matrix& a, const Matrix& b) { return reduced(times(a, b, steps_)); }

    bool is_invertible(Matrix a) {
        const auto add_row = [&](std::size_t target, const Integer& factor, std::size_t source, std::size_t first) {
            for (std::size_t j = first; j < a.cols() && !is_zero(factor); ++j) {
                add_product(a(target, j), factor, steps_.pace(a(source, j)));
                reduce(a(target, j), m_);
            }
        };
        for (std::size_t k = 0; k < a.rows(); ++k) {
            // The factor leaves the pivot alone at the primes where it is a unit already.
            for (std::size_t i = k + 1; i < a.rows() && gcd(a(k, k), m_) != 1; ++i) {
                if (!is_zero(a(i, k))) add_row(k, coprime_part(m_, a(k, k)), i, k);
            }
            if (gcd(a(k, k), m_) != 1) return false;
            const Integer inverse = inverse_mod(a(k, k), m_);
            for (std::size_t i = k + 1; i < a.rows(); ++i) add_row(i, mod(-a(i, k) * inverse, m_), k, k);
        }
        return true;
    }

    const Integer& m_;
    Steps& steps_;
};

}  // namespace
}  // namespace detail::exact

Verdict verify_modulo(const Matrix& a, const Transform& transform, const Integer& m, const Options& options) {
    if (m < 2) throw InputError("the modulus must be at least 2");
    detail::Context context(options);
    const detail::Phase phase(context, "verify");
    detail::exact::Steps steps(context);
    return {detail::exact::ModularCheck(m, steps).failure(a, transform)};
}

}  // namespace smith
