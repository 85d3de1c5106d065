#include "base/flint_matrix.hpp"
// After FLINT's headers, so that the functions on its matrices are declared.
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <memory>
#include <string>

#include "smith/smith.h"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

using detail::FlintMatrix;

auto new_session() {
    return std::unique_ptr<smith_session, void (*)(smith_session*)>(smith_session_new(), smith_session_free);
}

TEST(CApi, AgreesWithFlintOnEveryShape) {
    Random random(1);
    for (std::size_t shape = 0; shape < 25; ++shape) {
        const std::size_t rows = shape / 5;
        const std::size_t cols = shape % 5;
        const Matrix a = random_matrix(random, rows, cols, shape % 2 == 0 ? 2 : 70);
        FlintMatrix input(a), expected(rows, cols), s(a), u(rows, rows), v(cols, cols);
        if (rows > 0 && cols > 0) fmpz_mat_snf(expected.get(), input.get());
        ASSERT_EQ(smith_fmpz_mat_snf(s.get(), s.get()), SMITH_OK);
        const Matrix form = expected.take();
        EXPECT_EQ(s.take(), form);

        ASSERT_EQ(smith_fmpz_mat_transform(s.get(), u.get(), v.get(), input.get(), nullptr), SMITH_OK);
        EXPECT_EQ(s.take(), form);
        EXPECT_EQ(u.take() * a * v.take(), form);
        ASSERT_EQ(smith_fmpz_mat_transform(s.get(), nullptr, v.get(), input.get(), nullptr), SMITH_OK);
        EXPECT_EQ(detail::abs(oracle_determinant(v.take())), 1);

        if (rows > 0 && cols > 0) fmpz_mat_hnf(expected.get(), input.get());
        ASSERT_EQ(smith_fmpz_mat_hermite(s.get(), input.get(), nullptr), SMITH_OK);
        EXPECT_EQ(s.take(), expected.take());

        Integer determinant = 77;
        EXPECT_EQ(smith_fmpz_mat_determinant(detail::raw(determinant), input.get(), nullptr),
                  rows == cols ? SMITH_OK : SMITH_BAD_INPUT);
        EXPECT_EQ(determinant, rows == cols ? oracle_determinant(a) : 77);
    }
}

TEST(CApi, ReadsAndWritesWindows) {
    FlintMatrix whole(Matrix{{9, 9, 9}, {9, 2, 4}, {9, 6, 8}});
    fmpz_mat_t window;
    fmpz_mat_window_init(window, whole.get(), 1, 1, 3, 3);
    EXPECT_EQ(smith_fmpz_mat_snf(window, window), SMITH_OK);
    fmpz_mat_window_clear(window);
    EXPECT_EQ(whole.take(), (Matrix{{9, 9, 9}, {9, 2, 0}, {9, 0, 4}}));
}

TEST(CApi, GivesFactorsAsWordsOrText) {
    const auto session = new_session();
    std::array<std::int64_t, 2> factors{};
    const std::array<std::int64_t, 6> small{2, 4, 4, -6, 6, 12};
    EXPECT_EQ(smith_int64_factors(factors.data(), small.data(), 2, 3, nullptr), SMITH_OK);
    const std::array<std::int64_t, 4> large{INT64_MIN, 0, 0, 3};
    EXPECT_EQ(smith_int64_factors(factors.data(), large.data(), 2, 2, session.get()), SMITH_OVERFLOW);
    EXPECT_EQ(factors, (std::array<std::int64_t, 2>{2, 6}));
    char* text = nullptr;
    ASSERT_EQ(smith_int64_factors_text(&text, large.data(), 2, 2, session.get()), SMITH_OK);
    EXPECT_STREQ(text, "1\n27670116110564327424\n");
    EXPECT_STREQ(smith_session_error(session.get()), "");
    std::free(text);
    EXPECT_EQ(smith_int64_factors(nullptr, nullptr, 0, 5, nullptr), SMITH_OK);
}

TEST(CApi, ReportsFailuresAndKeepsOutputs) {
    const auto session = new_session();
    Random random(2);
    const Matrix a = random_matrix(random, 80, 80, 8);
    FlintMatrix input(a), wrong(2, 3);
    const auto form = [&](fmpz_mat_struct* u) {
        return smith_fmpz_mat_transform(input.get(), u, nullptr, input.get(), session.get());
    };
    EXPECT_EQ(form(wrong.get()), SMITH_BAD_INPUT);
    EXPECT_STREQ(smith_session_error(session.get()), "U is 2 x 3, but must be 80 x 80");
    EXPECT_EQ(form(input.get()), SMITH_BAD_INPUT);
    EXPECT_EQ(smith_fmpz_mat_snf(input.get(), nullptr), SMITH_BAD_INPUT);

    bool stop = true;
    const auto read_flag = [](void* flag) { return static_cast<int>(*static_cast<bool*>(flag)); };
    smith_session_set_stop(session.get(), read_flag, &stop);
    EXPECT_EQ(form(nullptr), SMITH_INTERRUPTED);
    smith_session_set_stop(session.get(), nullptr, nullptr);
    smith_session_set_max_memory(session.get(), 100);
    EXPECT_EQ(form(nullptr), SMITH_NO_RESOURCES);
    smith_session_set_threads(session.get(), -1);
    EXPECT_EQ(form(nullptr), SMITH_BAD_INPUT);
    EXPECT_EQ(input.take(), a);
}

}  // namespace
}  // namespace smith::testing
