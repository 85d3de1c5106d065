// The opaque matrices and results, against the C++ API and the defining identities.
#include "base/flint_matrix.hpp"
// After GMP's and FLINT's headers, so that the functions on their types are declared.
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <string>

#include "smith/gmp.hpp"
#include "smith/smith.h"
#include "smith/smith.hpp"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

using Handle = std::shared_ptr<smith_matrix>;
using Answer = std::shared_ptr<smith_result>;

struct Mpz {
    Mpz() { mpz_init_set_si(value, -77); }
    Mpz(const Mpz&) = delete;
    Mpz& operator=(const Mpz&) = delete;
    ~Mpz() { mpz_clear(value); }
    mpz_t value;
};

Handle dense_handle(const Matrix& a) {
    smith_matrix* result = nullptr;
    EXPECT_EQ(smith_matrix_new(&result, a.rows(), a.cols(), nullptr, nullptr), SMITH_OK);
    Mpz x;
    for (std::size_t k = 0; k < a.entries().size(); ++k) {
        to_mpz(x.value, a.entries()[k]);
        EXPECT_EQ(smith_matrix_set_mpz(result, k / a.cols(), k % a.cols(), x.value, nullptr), SMITH_OK);
    }
    return {result, smith_matrix_free};
}

Matrix column_of(const std::vector<Integer>& items) { return {items.size(), 1, items}; }

Handle sparse_handle(const Matrix& a) {
    std::vector<std::size_t> i, j;
    std::vector<Integer> values;
    const SparseMatrix by_columns(a.transposed());
    for (const auto& entry : by_columns.entries()) {
        i.push_back(entry.col);
        j.push_back(entry.row);
        values.push_back(entry.value);
    }
    smith_matrix* result = nullptr;
    const Handle list = dense_handle(column_of(values));
    EXPECT_EQ(smith_matrix_new_sparse(&result, a.rows(), a.cols(), i.data(), j.data(), list.get(), nullptr), SMITH_OK);
    return {result, smith_matrix_free};
}

Matrix contents(const smith_matrix* a) {
    Matrix result(smith_matrix_rows(a), smith_matrix_cols(a));
    Mpz x;
    for (std::size_t k = 0, i = 0, j = 0; k < smith_matrix_stored(a); ++k) {
        EXPECT_EQ(smith_matrix_place(&i, &j, a, k, nullptr), SMITH_OK);
        EXPECT_EQ(smith_matrix_get_mpz(x.value, a, i, j, nullptr), SMITH_OK);
        result(i, j) = from_mpz(x.value);
    }
    return result;
}

Answer ask(const char* request, const std::vector<Handle>& inputs, smith_session* session = nullptr,
           smith_status expected = SMITH_OK) {
    std::vector<const smith_matrix*> pointers(inputs.size());
    for (std::size_t k = 0; k < inputs.size(); ++k) pointers[k] = inputs[k].get();
    smith_result* result = nullptr;
    EXPECT_EQ(smith_compute(&result, request, pointers.data(), pointers.size(), session), expected) << request;
    EXPECT_EQ(result != nullptr, expected == SMITH_OK);
    return {result, smith_result_free};
}

Matrix part(const Answer& answer, const char* name) {
    const smith_matrix* a = answer ? smith_result_matrix(answer.get(), name) : nullptr;
    if (a == nullptr) throw Error(std::string("there is no part ") + name);
    return contents(a);
}

Integer number(const Answer& answer, const char* name) { return part(answer, name)(0, 0); }
Handle part_handle(const Answer& answer, const char* name) { return dense_handle(part(answer, name)); }

TEST(Conversions, KeepEveryValueAroundTheWordSizes) {
    for (const std::size_t bits : {0, 61, 62, 63, 64, 65, 128, 5000}) {
        for (const int shift : {-1, 0, 1}) {
            for (const int sign : {-1, 1}) {
                const Integer x = sign * (detail::power(2, bits) + shift);
                Mpz gmp, expected;
                to_mpz(gmp.value, x);
                mpz_set_str(expected.value, x.to_string().c_str(), 10);
                EXPECT_EQ(mpz_cmp(gmp.value, expected.value), 0);
                EXPECT_EQ(from_mpz(expected.value), x);
                Integer flint = detail::power(3, 99);
                to_fmpz(detail::raw(flint), x);
                EXPECT_EQ(flint, x);
                EXPECT_EQ(from_fmpz(detail::raw(x)), x);
                EXPECT_EQ(contents(dense_handle({{x}}).get()), Matrix{{x}});
            }
        }
    }
    EXPECT_EQ(from_limbs(std::array<std::uint64_t, 3>{5, 0, 0}, true), -5);
}

TEST(Compute, AnswersOnEveryShapeInEitherStorage) {
    Random random(2);
    for (std::size_t shape = 0; shape < 32; ++shape) {
        const std::size_t rows = shape / 4 % 4;
        const std::size_t cols = shape % 4;
        const Matrix a = random_matrix(random, rows, cols, shape % 3 == 0 ? 2 : 70);
        const Handle h = shape < 16 ? dense_handle(a) : sparse_handle(a);
        ASSERT_EQ(contents(h.get()), a);
        EXPECT_EQ(part(ask("invariant_factors bls", {h}), "S"), column_of(oracle_diagonal(a)));
        EXPECT_EQ(number(ask("rank", {h}), "rank"), rank(a));
        EXPECT_EQ(number(ask("is_unimodular", {h}), "unimodular"), is_unimodular(a) ? 1 : 0);
        if (rows == cols) {
            EXPECT_EQ(number(ask("determinant", {h}), "determinant"), oracle_determinant(a));
        }
        EXPECT_EQ(part(ask("hermite_form", {h}), "H"), hermite_form(a));
        const Answer hermite = ask("hermite_transform columns", {h});
        EXPECT_EQ(a * part(hermite, "U"), hermite_form(a, Side::columns));
        EXPECT_EQ(a * part(hermite, "U"), part(hermite, "H"));
        EXPECT_EQ(a * part(ask("integer_kernel", {h}), "kernel"), Matrix(rows, cols - rank(a)));
        EXPECT_EQ(number(ask("cokernel rows", {h}), "free_rank"), cols - rank(a));
        const Answer basis = ask("cokernel_basis", {h});
        EXPECT_EQ(part(basis, "torsion"), column_of(cokernel(a).torsion));
        EXPECT_EQ(part(basis, "generators").cols(), rows);
        EXPECT_EQ(part(basis, "coordinate_map").rows(), part(basis, "generators").rows());

        const Matrix b = a * random_matrix(random, cols, 2, 9);
        EXPECT_EQ(a * part(ask("solve_integer", {h, sparse_handle(b)}), "X"), b);
        const Answer rational = ask("solve", {h, dense_handle(b)});
        const Integer d = number(rational, "denominator");
        EXPECT_EQ(a * part(rational, "numerator"), (b * Matrix{{d, 0}, {0, d}}));

        const Answer t = ask("transform Uinv V", {h});
        EXPECT_EQ(smith_result_kind(t.get(), "U"), SMITH_ABSENT);
        const std::vector claim{h, part_handle(t, "S"), part_handle(t, "V"), part_handle(t, "Uinv")};
        EXPECT_EQ(number(ask("verify_transform V Uinv", claim), "passed"), 1);
    }
}

TEST(Compute, GivesMassagersHomologyAndReasons) {
    const Handle a = dense_handle({{2, 4, 4}, {-6, 6, 12}, {10, -4, -16}});
    const Answer m = ask("massager full stats", {a});
    std::vector claim{a, part_handle(m, "S"), part_handle(m, "M"), part_handle(m, "U"), part_handle(m, "T")};
    EXPECT_STREQ(smith_result_text(ask("verify_massager", claim).get(), "failure"), "");
    claim[1] = dense_handle({{2, 6, 24}});
    const Answer refuted = ask("verify_massager", claim);
    EXPECT_EQ(number(refuted, "passed"), 0);
    EXPECT_STRNE(smith_result_text(refuted.get(), "failure"), "");
    EXPECT_STRNE(smith_result_text(m.get(), "proof"), "");
    EXPECT_STREQ(smith_result_name(refuted.get(), 1), "failure");
    EXPECT_EQ(smith_result_name(refuted.get(), 2), nullptr);

    const Answer plane = ask("homology", {dense_handle({{0}}), sparse_handle({{2}})});
    EXPECT_EQ(part(plane, "free_ranks"), column_of({1, 0, 0}));
    EXPECT_EQ(number(plane, "torsion"), 2);
    EXPECT_EQ(number(plane, "degrees"), 1);

    const Answer none = ask("solve_integer", {dense_handle({{2}}), dense_handle({{1}})});
    EXPECT_EQ(number(none, "solvable"), 0);
    EXPECT_EQ(number(none, "denominator"), 2);
    EXPECT_EQ(number(ask("solve", {dense_handle({{0}}), dense_handle({{1}})}), "solvable"), 0);
}

TEST(Compute, WorksModuloAndByRows) {
    const Matrix a{{2, 4, 0}, {3, 0, 6}};
    const Handle given = dense_handle(a);
    const Handle m = dense_handle({{12}});
    EXPECT_EQ(part(ask("invariant_factors modulus", {given, m}), "S"), column_of({1, 0}));
    EXPECT_EQ(part(ask("hermite_form modulus", {given, m}), "H"), howell_form(a, 12));
    EXPECT_EQ(part(ask("hermite_transform modulus", {given, m}), "U"), howell_transform(a, 12).U);
    EXPECT_EQ(part(ask("integer_kernel modulus", {given, m}), "orders"), column_of({12, 12}));
    EXPECT_EQ(number(ask("solve modulus", {dense_handle({{5}}), dense_handle({{1}}), m}), "numerator"), 5);
    const Answer t = ask("transform modulus", {given, m});
    const std::vector claim{given, part_handle(t, "S"), part_handle(t, "U"), part_handle(t, "V"), m};
    EXPECT_EQ(number(ask("verify_transform U V modulus", claim), "passed"), 1);

    EXPECT_EQ(part(ask("integer_kernel rows", {dense_handle(a.transposed())}), "kernel") * a.transposed(),
              Matrix(1, 2));
    EXPECT_EQ(part(ask("solve_integer rows", {given, dense_handle({{1, -4, 6}})}), "X"), (Matrix{{-1, 1}}));
    EXPECT_EQ(number(ask("saturate", {given}), "index"), 12);
    EXPECT_EQ(part(ask("invariant_factors each", {given, m}), "S"), column_of({1, 12, 12}));
    const Answer groups = ask("cokernel each rows", {given, m});
    EXPECT_EQ(part(groups, "free_ranks"), column_of({1, 0}));
    EXPECT_EQ(part(groups, "torsion"), column_of({12, 12}));
    EXPECT_EQ(part(groups, "matrices"), column_of({0, 1}));
    EXPECT_EQ(part(ask("rank each", {given, m}), "ranks"), column_of({2, 1}));
    EXPECT_EQ(part(ask("determinant each", {m, sparse_handle({{0, 1}, {1, 0}})}), "determinants"), column_of({12, -1}));
}

TEST(Compute, KeepsResultsSparseOnRequest) {
    Matrix a(1000, 1000);
    a(3, 7) = 5;
    const Handle given = sparse_handle(a);
    const std::shared_ptr<smith_session> session(smith_session_new(), smith_session_free);
    smith_session_set_max_memory(session.get(), 4000000);
    const Answer kernel = ask("integer_kernel sparse", {given}, session.get());
    EXPECT_EQ(smith_matrix_is_sparse(smith_result_matrix(kernel.get(), "kernel")), 1);
    EXPECT_EQ(smith_matrix_stored(smith_result_matrix(kernel.get(), "kernel")), 999);
    const Answer basis = ask("cokernel_basis torsion", {given}, session.get());
    EXPECT_EQ(smith_matrix_stored(smith_result_matrix(basis.get(), "generators")), 1000);
    ask("integer_kernel", {given}, session.get(), SMITH_NO_RESOURCES);
}

TEST(Compute, TakesComplexesGraphsAndPresentations) {
    const Handle circle = dense_handle({{0, 1}, {1, 2}, {0, 2}, {4, -1}});
    EXPECT_EQ(part(ask("homology facets reduced", {circle}), "free_ranks"), column_of({1, 1}));
    const Answer loop = ask("homology facets classes", {circle, dense_handle({{7, -7, 7}}), dense_handle({{1}})});
    EXPECT_EQ(part(loop, "cells1"), (Matrix{{0, 1}, {0, 2}, {1, 2}}));
    EXPECT_EQ(part(loop, "classes") * part(loop, "cycles1"), (Matrix{{7, -7, 7}}));
    EXPECT_EQ(number(ask("induced_maps facets", {circle, circle, dense_handle({{1, 0, 2, 0, 4}})}), "map1"), -1);
    const Handle zero = dense_handle({{0}});
    const Handle one = dense_handle({{1}});
    const Handle three = dense_handle({{3}});
    EXPECT_EQ(number(ask("induced_maps", {zero, zero, one, three}), "map1"), 3);
    EXPECT_EQ(part(ask("homology cohomology modulus", {zero, three}), "torsion"), column_of({3, 3}));

    const Handle arcs = sparse_handle({{0, 3}, {5, 0}});
    EXPECT_EQ(number(ask("sandpile directed sink", {arcs, zero}), "torsion"), 5);
    EXPECT_EQ(part(ask("sandpile", {zero, dense_handle({{0, 4}, {4, 0}})}), "graphs"), column_of({1}));
    EXPECT_EQ(number(ask("sandpile: a b\nb c\nc a", {}), "torsion"), 3);
    const Answer group = ask("abelianize generators: < a, b : a^2, b >", {});
    EXPECT_EQ(number(group, "torsion"), 2);
    EXPECT_STREQ(smith_result_text(group.get(), "names"), "a\nb\n");
    EXPECT_STREQ(smith_result_text(group.get(), "words"), "a\n");

    ask("sandpile", {arcs}, nullptr, SMITH_BAD_INPUT);
    ask("homology facets", {dense_handle({{0, -2}})}, nullptr, SMITH_BAD_INPUT);
    ask("homology classes", {zero, one, three}, nullptr, SMITH_BAD_INPUT);
    ask("induced_maps facets", {circle, circle, one}, nullptr, SMITH_BAD_INPUT);
    ask("invariant_factors modulus", {one, arcs}, nullptr, SMITH_BAD_INPUT);
    ask("rank: 1", {one}, nullptr, SMITH_BAD_INPUT);
}

TEST(Compute, NamesWhatIsWrong) {
    const std::shared_ptr<smith_session> session(smith_session_new(), smith_session_free);
    const auto refusal = [&](const char* request, const std::vector<Handle>& inputs, smith_status status) {
        ask(request, inputs, session.get(), status);
        return std::string(smith_session_error(session.get()));
    };
    const Handle a = dense_handle({{1, 2}, {3, 4}});
    EXPECT_TRUE(refusal("", {a}, SMITH_BAD_INPUT).ends_with(" frobenius"));
    EXPECT_EQ(refusal("cokernel row", {a}, SMITH_BAD_INPUT),
              "'row' is not an option of cokernel; they are each rows modulus sparse bls stats");
    EXPECT_EQ(refusal("rank", {nullptr}, SMITH_BAD_INPUT), "an input is NULL");
    EXPECT_EQ(refusal("solve", {a}, SMITH_BAD_INPUT), "solve takes 2 matrices, not 1");
    EXPECT_EQ(refusal("verify_transform", {a, a}, SMITH_BAD_INPUT), "input 2 must be one row or column, but is 2 x 2");
    for (std::size_t k = 0; smith_operation_name(k) != nullptr; ++k)
        refusal(smith_operation_name(k), {}, SMITH_BAD_INPUT);
    smith_session_set_max_memory(session.get(), 1000);
    EXPECT_TRUE(
        refusal("hermite_form", {sparse_handle(Matrix(30, 30))}, SMITH_NO_RESOURCES).starts_with("a dense 30 x 30"));
}

TEST(Handles, ReadWriteAndRefuseBadPlaces) {
    smith_matrix* made = nullptr;
    const std::string text = "[1, -9223372036854775808; 0, 4]";
    ASSERT_EQ(smith_matrix_parse(&made, text.data(), text.size(), nullptr, nullptr), SMITH_OK);
    const Handle a(made, smith_matrix_free);
    char* written = nullptr;
    ASSERT_EQ(smith_matrix_write(&written, made, "csv", nullptr), SMITH_OK);
    EXPECT_STREQ(written, "1,-9223372036854775808\n0,4\n");
    std::free(written);
    std::array<std::int64_t, 4> words{};
    EXPECT_EQ(smith_matrix_get_int64(words.data(), made, nullptr), SMITH_OK);
    EXPECT_EQ(smith_matrix_get_int64(words.data(), dense_handle({{7, detail::power(2, 63)}}).get(), nullptr),
              SMITH_OVERFLOW);
    EXPECT_EQ(words, (std::array<std::int64_t, 4>{1, INT64_MIN, 0, 4}));

    const std::uint64_t limb = 1;
    const std::size_t outside = 2;
    EXPECT_EQ(smith_matrix_set_limbs(made, outside, 0, &limb, 1, nullptr), SMITH_BAD_INPUT);
    EXPECT_EQ(smith_matrix_set_limbs(sparse_handle({{1}}).get(), 0, 0, &limb, 1, nullptr), SMITH_BAD_INPUT);
    EXPECT_EQ(smith_matrix_new_sparse(&made, 2, 2, &outside, &outside, dense_handle({{1}}).get(), nullptr),
              SMITH_BAD_INPUT);
    EXPECT_EQ(smith_matrix_new(&made, SIZE_MAX, SIZE_MAX, nullptr, nullptr), SMITH_NO_RESOURCES);
    EXPECT_EQ(made, a.get());

    ASSERT_EQ(smith_matrix_read(&made, SMITH_SOURCE_DIR "/examples/klein_d2.sms", "sms", nullptr), SMITH_OK);
    EXPECT_EQ(number(ask("cokernel", {Handle(made, smith_matrix_free)}), "torsion"), 2);
}

TEST(Handles, ASessionHoldsItsCheckpoint) {
    std::string folder = (std::filesystem::temp_directory_path() / "smith-checkpoint-XXXXXX").string();
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    smith_session* first = smith_session_new();
    smith_session* second = smith_session_new();
    EXPECT_EQ(smith_session_set_checkpoint(first, folder.c_str(), "job", 0), SMITH_OK);
    EXPECT_EQ(smith_session_set_checkpoint(second, folder.c_str(), "job", 0), SMITH_BAD_INPUT);
    smith_session_free(first);
    EXPECT_EQ(smith_session_set_checkpoint(second, folder.c_str(), "other", 0), SMITH_BAD_INPUT);
    EXPECT_NE(std::string(smith_session_error(second)).find("another job"), std::string::npos);
    EXPECT_EQ(smith_session_set_checkpoint(second, folder.c_str(), nullptr, 0), SMITH_BAD_INPUT);
    EXPECT_EQ(smith_session_set_checkpoint(second, folder.c_str(), "job", 0), SMITH_OK);
    EXPECT_EQ(smith_session_set_checkpoint(second, nullptr, nullptr, 0), SMITH_OK);
    EXPECT_NO_THROW(Checkpoint(folder, "job"));
    smith_session_free(second);
    std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace smith::testing
