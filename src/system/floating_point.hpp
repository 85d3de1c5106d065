// The floating-point environment. The proofs need rounding to nearest and subnormal numbers, and the estimates
// overflow and round freely, so no trap may be on. A caller may have set any of these otherwise.
#pragma once

#include <cfenv>
#include <cstdint>

namespace smith::detail {

/// The calling thread's rounding mode, treatment of subnormals, traps and exception flags.
class FloatState {
public:
    static FloatState current();
    void install() const;
    /// Given that this is the current state, changes to IEEE's default modes.
    void switch_to_standard() const;

private:
#ifdef __x86_64__
    // Here <cfenv> would take as long as a whole 3 x 3 matrix, so the registers are written only if they differ.
    void install_over(const FloatState& now) const;

    std::uint32_t sse_ = 0;
    std::uint16_t x87_control_ = 0;
    std::uint16_t x87_flags_ = 0;
#else
    std::fenv_t environment_{};
#endif
};

/// Puts its thread in IEEE's default modes, and at the end of the scope restores all that it found.
class StandardFloats {
public:
    StandardFloats() { enter(); }
    StandardFloats(const StandardFloats&) = delete;
    StandardFloats& operator=(const StandardFloats&) = delete;
    ~StandardFloats() { callers_.install(); }

    /// Runs the caller's own code in the caller's environment. What that code changes is the caller's from then on.
    template <class Callback>
    auto as_caller(const Callback& callback) {
        struct Return {
            StandardFloats& floats;
            ~Return() { floats.enter(); }
        };
        callers_.install();
        const Return at_end{*this};
        return callback();
    }

private:
    void enter();

    FloatState callers_;
};

}  // namespace smith::detail
