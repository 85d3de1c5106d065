// With r the rank, V belongs to a factorisation exactly when it is unimodular and A V = [Y S_r | 0] with Y part
// of a basis: Y is the first r columns of Uinv. Everything about U is the same statement for the transposes.
// Given both, U Y = [I; 0] shows that U is unimodular if its last rows are part of a basis: no determinant.
// One text serves dense and sparse matrices: `Storage` is either type.
#include <algorithm>
#include <type_traits>

#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "verify/exact.hpp"
#include "verify/sparse_steps.hpp"
#include "verify/verdicts.hpp"

namespace smith::detail::exact {
namespace {

/// Carries the failed check out of the nested steps.
struct Rejection {
    std::string failure;
};

void require(bool holds, const std::string& failure) {
    if (!holds) throw Rejection{failure};
}

void require_no(const std::string& failure) { require(failure.empty(), failure); }

/// The claim A V = Uinv S, or its transpose. The names are those of the caller's matrices.
template <class Storage>
struct HalfClaim {
    const Storage& a;
    const std::optional<Storage>& v;
    const std::optional<Storage>& u_inverse;
    std::string v_name, u_inverse_name, product_name, identity;
    /// Whether a product has shown V to be unimodular.
    bool is_v_inverted;
};

template <class Storage>
class TransformCheck {
public:
    using Half = HalfClaim<Storage>;

    TransformCheck(const std::vector<Integer>& s, Steps& steps) : factors_(s), steps_(steps) {
        std::erase(factors_, 0);
    }

    /// Y, from A V = [Y S_r | 0].
    Storage image(const Half& half) {
        Storage y = divided(times(half.a, *half.v, steps_), half.product_name);
        require(!half.u_inverse || are_equal(y, columns_between(*half.u_inverse, 0, rank(), steps_), steps_),
                half.identity + " does not hold");
        return y;
    }

    void check_both(const Storage& u, const Half& right, const Half& left) {
        require(starts_identity(times(u, image(right), steps_), steps_), "U A V is not S");
        image(left);
        for (const Half* half : {&right, &left}) {
            require(
                half->is_v_inverted || is_primitive(columns_between(*half->v, rank(), half->v->cols(), steps_), steps_),
                half->v_name + " is not unimodular");
        }
    }

    void check_one(const Half& half) {
        const Storage y = image(half);
        require(half.is_v_inverted || is_primitive(*half.v, steps_), half.v_name + " is not unimodular");
        if (goes_by_determinant(half)) {
            require_determinant(half.a);
        } else if (const std::optional<Storage> square = bordered(half)) {
            require(determinant_is(*square, product_of(factors_, steps_), steps_),
                    half.u_inverse ? half.u_inverse_name + " is not unimodular" : "det S is not |det A|");
        } else if (half.u_inverse) {
            require(is_primitive(*half.u_inverse, steps_), half.u_inverse_name + " is not unimodular");
        } else {
            require(is_primitive(y, steps_), half.product_name + " is not S times a unimodular matrix");
        }
    }

    void check_inverses(const Half& right, const Half& left) {
        const Storage rows = transpose_of(columns_between(*left.u_inverse, 0, rank(), steps_), steps_);
        require(are_equal(times(scaled(*right.u_inverse), rows, steps_), right.a, steps_), "Uinv S Vinv is not A");
        if (goes_by_determinant(right)) {
            require_determinant(right.a);
            return;
        }
        for (const Half* half : {&right, &left}) {
            require(is_primitive(*half->u_inverse, steps_), half->u_inverse_name + " is not unimodular");
        }
    }

    /// Finds a multiplier that goes with the inverse, and checks that. For dense matrices.
    void check_one_inverse(const Half& half) {
        const std::string failure = half.u_inverse_name + " is not part of a factorisation of A with this S";
        if (goes_by_determinant(half)) {
            // This V is as short as Uinv, while the Vinv below can be n times longer.
            const std::optional<Matrix> v = left_quotient(half.a, scaled(*half.u_inverse), steps_);
            require(v && is_primitive(*v, steps_), failure);
            require_determinant(half.a);
            return;
        }
        require(is_primitive(*half.u_inverse, steps_), half.u_inverse_name + " is not unimodular");
        const std::optional<Matrix> ua = left_quotient(*half.u_inverse, half.a, steps_);
        if (!ua) throw Rejection{failure};
        const std::string name = half.u_inverse_name + " divided into A";
        require(is_primitive(divided(transpose_of(*ua, steps_), name), steps_), failure);
    }

private:
    [[nodiscard]] std::size_t rank() const { return factors_.size(); }
    /// A sparse inverse multiplier is nearly triangular, and so is easier to eliminate than A.
    [[nodiscard]] bool goes_by_determinant(const Half& half) const {
        return std::is_same_v<Storage, Matrix> && rank() == half.a.rows() && rank() == half.a.cols();
    }

    /// For a sparse claim with a large group, in which Uinv is ill conditioned. Let the kernel columns of V have the
    /// identity, up to signs, in some rows. Then the other columns of A, beside the last of Uinv, have the determinant
    /// det Uinv det S_r.
    [[nodiscard]] std::optional<Storage> bordered(const Half& half) const {
        if constexpr (std::is_same_v<Storage, SparseMatrix>) {
            constexpr std::size_t least_bits = 128;
            const bool is_square = rank() == half.a.rows() && rank() == half.a.cols();
            if (rank() == 0 || bit_length(factors_.back()) < least_bits || !(half.u_inverse || is_square))
                return std::nullopt;
            if (is_square) return half.a;
            return with_columns_exchanged(half.a, columns_between(*half.v, rank(), half.v->cols(), steps_),
                                          columns_between(*half.u_inverse, rank(), half.a.rows(), steps_), steps_);
        }
        return std::nullopt;
    }

    void require_determinant(const Storage& a) {
        require(determinant_is(a, product_of(factors_, steps_), steps_), "det S is not |det A|");
    }

    /// Y S_r
    [[nodiscard]] Storage scaled(const Storage& u_inverse) const {
        const auto multiply = [&](std::size_t j, const Integer& x) { return x * factors_[j]; };
        return with_nonzeros_changed(columns_between(u_inverse, 0, rank(), steps_), multiply, steps_);
    }

    /// Y, from the product of this name, which must be [Y S_r | 0].
    [[nodiscard]] Storage divided(Storage product, const std::string& name) const {
        const auto divide = [&](std::size_t j, const Integer& x) {
            if (j >= rank() || !divides(factors_[j], x)) {
                throw Rejection{name + " is not a multiple of S at factor " + std::to_string(j + 1)};
            }
            return exact_quotient(x, factors_[j]);
        };
        product = with_nonzeros_changed(std::move(product), divide, steps_);
        return columns_between(product, 0, rank(), steps_);
    }

    std::vector<Integer> factors_;
    Steps& steps_;
};

template <class Storage, class Claim>
void check_layout(const Storage& a, const Claim& t, Steps& steps) {
    const std::size_t size = std::min(a.rows(), a.cols());
    require(t.S.size() == size, "S has " + std::to_string(t.S.size()) + " entries, not " + std::to_string(size));
    require_no(chain_failure(t.S, steps));
    require(t.U || t.V || t.Uinv || t.Vinv, "there is no multiplier to check S against");
    if (t.U) require_no(shape_failure("U", *t.U, a.rows(), a.rows()));
    if (t.V) require_no(shape_failure("V", *t.V, a.cols(), a.cols()));
    if (t.Uinv) require_no(shape_failure("Uinv", *t.Uinv, a.rows(), a.rows()));
    if (t.Vinv) require_no(shape_failure("Vinv", *t.Vinv, a.cols(), a.cols()));
}

template <class Storage, class Claim>
void check_transform(const Storage& a, const Claim& t, Steps& steps) {
    check_layout(a, t, steps);
    const bool is_u_inverted = t.U && t.Uinv;
    const bool is_v_inverted = t.V && t.Vinv;
    if (is_u_inverted) require(starts_identity(times(*t.U, *t.Uinv, steps), steps), "U Uinv is not the identity");
    if (is_v_inverted) require(starts_identity(times(*t.Vinv, *t.V, steps), steps), "V Vinv is not the identity");
    const auto flipped = [&](const std::optional<Storage>& x) {
        return x ? std::optional(transpose_of(*x, steps)) : x;
    };
    // The transposes are made only where they are read.
    const bool is_left_read = t.U || (t.Vinv && !t.V);
    const Storage a_flipped = is_left_read ? transpose_of(a, steps) : Storage();
    const std::optional<Storage> u_flipped = flipped(t.U);
    const std::optional<Storage> v_inverse_flipped = is_left_read ? flipped(t.Vinv) : std::nullopt;
    const HalfClaim<Storage> right{a, t.V, t.Uinv, "V", "Uinv", "A V", "A V = Uinv S", is_v_inverted};
    const HalfClaim<Storage> left{a_flipped, u_flipped, v_inverse_flipped, "U",
                                  "Vinv",    "U A",     "U A = S Vinv",    is_u_inverted};
    TransformCheck<Storage> check(t.S, steps);
    if (t.U && t.V) {
        check.check_both(*t.U, right, left);
    } else if (t.U || t.V) {
        check.check_one(t.V ? right : left);
    } else if (t.Uinv && t.Vinv) {
        check.check_inverses(right, left);
    } else if constexpr (std::is_same_v<Storage, Matrix>) {
        check.check_one_inverse(t.Uinv ? right : left);
    } else {
        // The multiplier that has to be found is seldom sparse.
        Transform dense{t.S, {}, {}, {}, {}};
        (t.Uinv ? dense.Uinv : dense.Vinv) = dense_copy_of(t.Uinv ? *t.Uinv : *t.Vinv, steps);
        check_transform(dense_copy_of(a, steps), dense, steps);
    }
}

}  // namespace

template <class Storage>
Verdict transform_verdict(const Storage& a, const BasicTransform<Storage>& t, const Options& options) {
    Context context(options);
    const Phase phase(context, "verify");
    Steps steps(context);
    try {
        check_transform(a, t, steps);
    } catch (const Rejection& rejection) {
        return {rejection.failure};
    }
    return {};
}

template Verdict transform_verdict(const Matrix&, const BasicTransform<Matrix>&, const Options&);
template Verdict transform_verdict(const SparseMatrix&, const BasicTransform<SparseMatrix>&, const Options&);

}  // namespace smith::detail::exact
