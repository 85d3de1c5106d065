#include "system/floating_point.hpp"

#include <array>

namespace smith::detail {

#ifdef __x86_64__
namespace {

constexpr std::uint32_t sse_standard_modes = 0x1f80;
constexpr std::uint32_t sse_flag_bits = 0x3f;
constexpr std::uint16_t x87_standard_modes = 0x37f;
/// The exception flags, with the bits that say whether one of them waits to trap.
constexpr std::uint16_t x87_flag_bits = 0x80ff;

/// What fnstenv stores.
struct X87Environment {
    std::uint32_t control;
    std::uint32_t status;
    std::array<std::uint32_t, 5> rest;
};

}  // namespace

FloatState FloatState::current() {
    FloatState state;
    asm volatile("stmxcsr %0\n\tfnstcw %1\n\tfnstsw %2"
                 : "=m"(state.sse_), "=m"(state.x87_control_), "=m"(state.x87_flags_)
                 :
                 : "memory");
    state.x87_flags_ &= x87_flag_bits;
    return state;
}

void FloatState::install_over(const FloatState& now) const {
    if (sse_ != now.sse_) asm volatile("ldmxcsr %0" : : "m"(sse_) : "memory");
    if (x87_control_ == now.x87_control_ && x87_flags_ == now.x87_flags_) return;
    X87Environment environment{};
    asm volatile("fnstenv %0" : "=m"(environment));
    environment.control = x87_control_;
    environment.status = (environment.status & ~std::uint32_t{x87_flag_bits}) | x87_flags_;
    asm volatile("fldenv %0" : : "m"(environment) : "memory");
}

void FloatState::install() const { install_over(current()); }

void FloatState::switch_to_standard() const {
    FloatState standard = *this;
    standard.sse_ = sse_standard_modes | (sse_ & sse_flag_bits);
    standard.x87_control_ = x87_standard_modes;
    standard.install_over(*this);
}
#else
FloatState FloatState::current() {
    FloatState state;
    std::fegetenv(&state.environment_);
    return state;
}

void FloatState::install() const { std::fesetenv(&environment_); }

void FloatState::switch_to_standard() const { std::fesetenv(FE_DFL_ENV); }
#endif

void StandardFloats::enter() {
    callers_ = FloatState::current();
    callers_.switch_to_standard();
}

}  // namespace smith::detail
