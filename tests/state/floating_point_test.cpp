#include <gtest/gtest.h>

#include <cfenv>
#include <functional>
#include <limits>
#include <sstream>
#include <tuple>

#include "smith/smith.h"
#include "smith/smith.hpp"
#include "support/child.hpp"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

struct FloatSetting {
    int rounding = FE_TONEAREST;
    bool flushes = false;
    bool traps = false;
};

const std::vector<FloatSetting> unusual_settings{{FE_UPWARD},
                                                 {FE_DOWNWARD},
                                                 {FE_TOWARDZERO},
                                                 {FE_TONEAREST, true},
                                                 {FE_TONEAREST, false, true},
                                                 {FE_UPWARD, true, true}};

/// The register that says whether subnormals are flushed, and its bits for that.
#if defined(__x86_64__)
constexpr unsigned long flush_bits = 0x8040;
unsigned long control_register() { return __builtin_ia32_stmxcsr(); }
void set_control_register(unsigned long value) { __builtin_ia32_ldmxcsr(static_cast<unsigned>(value)); }
#else
constexpr unsigned long flush_bits = 1UL << 24;
unsigned long control_register() {
    unsigned long value = 0;
    asm volatile("mrs %0, fpcr" : "=r"(value));
    return value;
}
void set_control_register(unsigned long value) { asm volatile("msr fpcr, %0" : : "r"(value)); }
#endif

/// Runs the body as a caller with this setting. The test's own arithmetic must stay outside.
void with_setting(const FloatSetting& setting, const std::function<void()>& body) {
    struct Reset {
        ~Reset() { std::fesetenv(FE_DFL_ENV); }
    } const reset;
    std::fesetenv(FE_DFL_ENV);
    std::fesetround(setting.rounding);
    if (setting.flushes) set_control_register(control_register() | flush_bits);
#ifdef __GLIBC__
    if (setting.traps) feenableexcept(FE_ALL_EXCEPT);
#endif
    body();
}

auto visible_state() { return std::tuple(std::fegetround(), control_register(), std::fetestexcept(FE_ALL_EXCEPT)); }

/// It also raises the exceptions that would trap.
bool computes_as_standard() {
    const volatile double tiny = std::numeric_limits<double>::denorm_min();
    const volatile double one = 1;
    const volatile long double long_one = 1;
    return one + tiny == 1 && one - tiny == 1 && tiny + tiny > 0 && one / tiny > 1 && long_one + 0x1p-200L == 1;
}

/// Every public computation, as text. Each must leave the environment as it found it.
std::string every_answer(const Matrix& a, const Options& options) {
    const auto before = visible_state();
    std::ostringstream out;
    const auto add = [&](const auto& answer) {
        out << answer << '\n';
        EXPECT_EQ(visible_state(), before) << out.str();
    };
    const SparseMatrix sparse(a);
    const Matrix column(a.rows(), 1, std::vector<Integer>(a.rows(), 1));
    add(smith_form(a, options).diagonal().back());
    add(cokernel(sparse, Side::rows, options).to_string());
    add(rank(a, options) + rank(sparse, options));
    add(determinant(a, options) + determinant(sparse, options));
    add(is_unimodular(a, options) || is_unimodular(sparse, options));
    add(hermite_transform(a, Side::columns, options).U * hermite_form(a, Side::rows, options));
    add(cokernel_basis(sparse, Side::rows, options).generators);
    add(homology(std::vector{sparse}, options).front().to_string());
    add(solve(a, column, options).value_or(RationalMatrix{}).numerator);
    add(solve_integer(a, a * column, options).X.value_or(Matrix()));
    add(integer_kernel(column.transposed(), options));
    add(verify(a, transform(a, {.V = true, .Uinv = true}, options), options).failure);
    add(massager(a, options).witness());
    add(verify(a, massager(a, options), options).failure);
    std::ostringstream written;
    write_matrix(written, a, Format::gap, options);
    add(std::get<Matrix>(parse_matrix(written.str(), {}, options)));
    add(std::get<Matrix>(parse_matrix("1.1e1 2.50e2 3\n4 5 6\n", {}, options)));
    add(std::get<Matrix>(read_matrix(SMITH_SOURCE_DIR "/examples/small.txt", {}, options)));
    return out.str();
}

TEST(FloatingPoint, NoSettingChangesAnAnswerOrIsChanged) {
    Random random(1);
    for (const Matrix& a :
         {random_matrix(random, 3, 3, 8), random_matrix(random, 30, 30, 20), vandermonde_matrix(29)}) {
        Stats stats;
        const Options options{.threads = 2, .stats = &stats};
        const std::string expected = every_answer(a, options);
        for (const FloatSetting& setting : unusual_settings) {
            with_setting(setting, [&] { EXPECT_EQ(every_answer(a, options), expected); });
        }
    }
}

TEST(FloatingPoint, TheValueTypesAndTheCApiAreGuardedToo) {
    constexpr std::size_t digits = 200'000;  // where FLINT 3 multiplies in doubles
    const std::string nines(digits, '9');
    const std::string square = std::string(digits - 1, '9') + '8' + std::string(digits - 1, '0') + '1';
    const Matrix a = vandermonde_matrix(41);
    std::vector<std::int64_t> entries;
    for (const Integer& x : a.entries()) entries.push_back(x.to_int64().value_or(0));
    std::string factors;
    for (const Integer& x : smith_form(a).diagonal()) factors += x.to_string() + '\n';
    for (const FloatSetting& setting : unusual_settings) {
        with_setting(setting, [&] {
            const auto before = visible_state();
            const Integer x(nines);
            EXPECT_TRUE((x * x).to_string() == square && x * x / x == x);
            EXPECT_THROW(Matrix(1'234'567'891, 1'234'567'891), ResourceError);
            char* text = nullptr;
            ASSERT_EQ(smith_int64_factors_text(&text, entries.data(), a.rows(), a.cols(), nullptr), SMITH_OK);
            EXPECT_EQ(text, factors);
            std::free(text);
            EXPECT_EQ(visible_state(), before);
        });
    }
}

TEST(FloatingPoint, IntegersOfEveryShortLengthAreGuarded) {
    for (const FloatSetting& setting : unusual_settings) {
        with_setting(setting, [&] {
            const auto before = visible_state();
            for (std::size_t digits = 1; digits < 1400; digits += 1 + digits / 16) {
                const std::string text = '-' + std::string(digits, '7');
                const Integer x(text);
                EXPECT_EQ(((x * x + x - x) / x).to_string(), text);
                EXPECT_TRUE((x * x + 1) % x == 1 && x < -x && x.to_int64().has_value() == (digits <= 19));
                ASSERT_EQ(visible_state(), before) << digits << " digits";
            }
        });
    }
}

TEST(FloatingPoint, EveryThreadOfACallIsStandard) {
    const Options options{.threads = 3};
    for (const FloatSetting& setting : unusual_settings) {
        std::atomic<int> standard = 0;
        // A new caller, so that its workers start under the setting.
        std::thread(with_setting, setting, [&] {
            detail::Context context(options);
            on_every_thread(context, [&] { standard += computes_as_standard() ? 1 : 0; });
        }).join();
        EXPECT_EQ(standard, options.threads);
    }
}

TEST(FloatingPoint, CallbacksAndExceptionsFindTheCallersSetting) {
    const Matrix a = vandermonde_matrix(101);
    for (const FloatSetting& setting : unusual_settings) {
        with_setting(setting, [&] {
            const auto before = visible_state();
            int calls = 0;
            const auto look = [&](const auto&...) {
                ++calls;
                EXPECT_EQ(visible_state(), before);
                return false;
            };
            smith_form(a, {.on_progress = look, .should_stop = look});
            EXPECT_GE(calls, 2);
            calls = 0;
            parse_matrix("1 2\n3 4\n", {.on_note = look});
            EXPECT_EQ(calls, 1);
            EXPECT_THROW(smith_form(a, {.should_stop = [] { return true; }}), Interrupted);
            EXPECT_THROW(smith_form(a, {.on_progress = [](const Progress&) { throw Error("own"); }}), Error);
            EXPECT_THROW(smith_form(a, {.max_memory = 1}), ResourceError);
            EXPECT_THROW(smith_form(a, {.threads = -1}), InputError);
            EXPECT_THROW(parse_matrix("[[0.1]]"), InputError);
            look();
        });
    }
}

TEST(FloatingPoint, WhatACallbackSetsIsTheCallersAlone) {
    with_setting({}, [] {
        std::feraiseexcept(FE_DIVBYZERO);
        const Options options{.should_stop = [] { return std::fesetround(FE_UPWARD) != 0; }};
        {
            detail::Context context(options);
            context.poll();
            EXPECT_TRUE(computes_as_standard());
        }
        EXPECT_EQ(std::fegetround(), FE_UPWARD);
        EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), FE_DIVBYZERO);
    });
}

}  // namespace
}  // namespace smith::testing
