#include "smith/verify.hpp"

#include <gtest/gtest.h>

#include "base/shape.hpp"
#include "lattice/samples.hpp"
#include "verify/subsets.hpp"

namespace smith::testing {
namespace {

template <class Result>
void expect_failure(const Matrix& a, const Result& result, const std::string& words) {
    const std::string failure = verify(a, result).failure;
    EXPECT_NE(failure.find(words), std::string::npos) << "got: " << failure;
}

template <class Change>
void expect_massager_failure(const Matrix& a, const std::string& words, Change change) {
    Massager tampered = massager(a);
    change(tampered);
    expect_failure(a, tampered, words);
}

TEST(VerifyMassager, AcceptsTrimmedAndPadded) {
    for (const Matrix& a : sample_matrices(1, 60, 8)) {
        if (a.rows() != a.cols() || oracle_determinant(a) == 0) continue;
        EXPECT_EQ(verify(a, massager(a)).failure, "") << a;
        EXPECT_EQ(verify(a, massager(a).padded()).failure, "") << a;
    }
}

TEST(VerifyMassager, NamesTheFailedCheck) {
    const Matrix a = vandermonde_matrix(13);
    expect_massager_failure(a, "A M is not 0", [](Massager& m) { m.M(3, m.S.size() - 1) += 1; });
    expect_massager_failure(a, "T + U M", [](Massager& m) { m.T(0, 1) += 1; });
    expect_massager_failure(a, "T + U M", [](Massager& m) { m.M = Matrix(m.M.rows(), m.M.cols()); });
    expect_massager_failure(a, "triangular", [](Massager& m) { m.T(1, 0) = 1; });
    expect_massager_failure(a, "triangular", [](Massager& m) { m.T(1, 1) = 0; });
    expect_massager_failure(a, "not a multiple", [](Massager& m) { std::swap(m.S.front(), m.S.back()); });
    expect_massager_failure(a, "negative", [](Massager& m) { m.S.back() = -m.S.back(); });
    expect_massager_failure(a, "zero", [](Massager& m) { m.S.back() = 0; });
    expect_massager_failure(a, "U is 1 x 1", [](Massager& m) { m.U = Matrix(1, 1); });
    expect_failure(Matrix(2, 3), Massager{}, "square");
    expect_failure(Matrix{{1, 1}, {1, 1}}, massager(Matrix::identity(2)), "det S");
}

TEST(VerifyMassager, RejectsOneShortByAFactorOfTwo) {
    Random random(2);
    std::vector<Integer> factors(40, 1);
    factors[38] = 6;
    factors[39] = 360;
    for (const Matrix& a : {vandermonde_matrix(31), planted_matrix(random, 40, 40, factors)}) {
        ASSERT_EQ(massager(a).S.front() % 2, 0);
        expect_massager_failure(a, "det S", [](Massager& m) { m.S.front() /= 2; });
    }
}

TEST(VerifyMassager, IsNotMisledByItsFirstPrimes) {
    Integer primes = 1;
    for (ulong p = ulong{1} << 58; detail::bit_length(primes) < 200; ++p) {
        if (fmpz_is_prime(detail::raw(Integer(p))) == 1) primes *= p;
    }
    expect_failure(Matrix{{primes + 1}}, massager(Matrix{{1}}), "det S");
    EXPECT_TRUE(verify(Matrix{{primes}}, massager(Matrix{{primes}})).passed());
}

TEST(VerifyTransform, RejectsEachSubsetWithAWrongFactorOrAScaledMultiplier) {
    Random random(3);
    for (const Matrix& a : {planted_matrix(random, 4, 4, {1, 2, 2, 12}), planted_matrix(random, 5, 6, {1, 2, 12})}) {
        const Transform whole = transform(a, {true, true, true, true});
        const std::size_t last = oracle_rank(a) - 1;
        for (unsigned bits = 1; bits < 16; ++bits) {
            SCOPED_TRACE(::testing::Message() << a << "subset " << bits);
            const Transform good = subset_of(whole, bits);
            EXPECT_EQ(verify(a, good).failure, "");
            for (const int factor : {0, 6, 24}) {
                Transform bad = good;
                bad.S[last] = factor;
                EXPECT_FALSE(verify(a, bad).passed()) << factor;
            }
            // Tripling a vector of a kernel keeps every product identity but those with an inverse.
            for (const auto member : {&Transform::U, &Transform::V, &Transform::Uinv, &Transform::Vinv}) {
                Transform bad = good;
                if (!(bad.*member)) continue;
                Matrix& x = *(bad.*member);
                const bool by_rows = member == &Transform::U || member == &Transform::Vinv;
                const std::size_t end = x.rows() - 1;
                for (std::size_t i = 0; i <= end; ++i) (by_rows ? x(end, i) : x(i, end)) *= 3;
                EXPECT_FALSE(verify(a, bad).passed());
            }
        }
    }
}

TEST(VerifyTransform, NamesTheFailedCheck) {
    const Matrix a{{2, 0}, {0, 4}};
    const Matrix one = Matrix::identity(2);
    const Matrix shear{{1, 0}, {1, 1}};
    const Matrix doubling{{1, 0}, {0, 2}};
    expect_failure(a, Transform{{2, 4}, {}, {}, {}, {}}, "no multiplier");
    expect_failure(a, Transform{{2}, one, one, {}, {}}, "S has 1 entries");
    expect_failure(a, Transform{{2, 4}, Matrix(2, 3), one, {}, {}}, "U is 2 x 3");
    expect_failure(a, Transform{{2, 4}, one, shear, {}, {}}, "U A V is not S");
    expect_failure(a, Transform{{2, 8}, one, doubling, {}, {}}, "U A is not a multiple of S");
    expect_failure(a, Transform{{2, 8}, {}, doubling, one, {}}, "V is not unimodular");
    expect_failure(a, Transform{{2, 2}, {}, one, doubling, {}}, "det S");
    expect_failure(a, Transform{{2, 4}, {}, one, shear, {}}, "A V = Uinv S");
    expect_failure(a, Transform{{2, 4}, one, {}, shear, {}}, "U Uinv");
    expect_failure(a, Transform{{2, 4}, {}, {}, shear, one}, "Uinv S Vinv");
    expect_failure(a, Transform{{2, 4}, {}, {}, shear, {}}, "Uinv is not part");
}

}  // namespace
}  // namespace smith::testing
