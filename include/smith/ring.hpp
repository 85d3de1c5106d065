#pragma once

#include <utility>

#include "smith/integer.hpp"

namespace smith {

/// The ring that a question is asked over: Z, or Z/m for any m >= 2, whose primes need not be known.
/// Over Z/m the entries of an argument may be any integers, and those of a result lie in [0, m).
class SMITH_API Ring {
public:
    static Ring integers() { return {Checked(), 0}; }
    /// Throws InputError if m is below 2.
    static Ring modulo(Integer m);

    [[nodiscard]] bool is_integers() const { return modulus_ == 0; }
    /// 0 for Z.
    [[nodiscard]] const Integer& modulus() const { return modulus_; }

    friend bool operator==(const Ring&, const Ring&) = default;

private:
    /// No braces make a Ring, so a braced argument is always the Options.
    struct Checked {
        explicit Checked() = default;
    };
    Ring(Checked /*unused*/, Integer m) : modulus_(std::move(m)) {}

    Integer modulus_;
};

}  // namespace smith
