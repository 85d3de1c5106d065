#include <random>

#include "commands.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

/// i^j mod p
Matrix vandermonde(std::size_t p) {
    Matrix a(p, p);
    for (std::size_t i = 0; i < p; ++i) {
        std::size_t power = 1 % p;
        for (Integer& entry : a.row(i)) entry = std::exchange(power, power * i % p);
    }
    return a;
}

/// Uniform in [-2^(bits-1), 2^(bits-1)). The standard fixes this generator's output, so every system agrees.
Matrix uniform(std::size_t rows, std::size_t cols, std::size_t bits, std::uint64_t seed) {
    constexpr std::size_t step = 60;
    const std::size_t top_bits = (bits - 1) % step + 1;
    std::mt19937_64 generator(seed);
    Matrix a(rows, cols);
    for (Integer& entry : a.entries()) {
        entry = static_cast<std::int64_t>(generator()) >> (64 - top_bits);
        for (std::size_t done = top_bits; done < bits; done += step) {
            entry *= std::int64_t{1} << step;
            entry += generator() >> (64 - step);
        }
    }
    return a;
}

Status run_generate(Session& session) {
    const std::string& kind = session.value("KIND");
    if (kind != "vandermonde" && kind != "random") {
        throw InputError("generate makes vandermonde or random, not '" + kind + "'");
    }
    const bool is_random = kind == "random";
    if (!is_random && (session.has("COLS") || session.has("--bits"))) {
        throw InputError("generate vandermonde takes P alone");
    }
    constexpr std::size_t largest_dimension = 2'147'483'647;
    constexpr std::size_t most_bits = 100'000;
    const std::size_t rows = session.number("ROWS", is_random ? 0 : 1, largest_dimension);
    const std::size_t cols = session.has("COLS") ? session.number("COLS", 0, largest_dimension) : rows;
    const std::size_t bits = session.has("--bits") ? session.number("--bits", 1, most_bits) : 8;
    session.require_room(rows, cols, sizeof(Integer) + bits / 8);
    session.open_output();
    session.print_alone("A", is_random ? uniform(rows, cols, bits, session.options().seed) : vandermonde(rows));
    return Status::done;
}

}  // namespace

Command generate_command() {
    return {"generate",
            "A test matrix: vandermonde P, or random ROWS [COLS]",
            {{Parameter::operand, "KIND", "vandermonde (i^j mod P, with 0^0 = 1) or random", "", "vandermonde random"},
             {Parameter::operand, "ROWS", "The number of rows, which is P for vandermonde"},
             {Parameter::optional_operand, "COLS", "The number of columns of a random matrix (default: ROWS)"},
             {Parameter::option, "--bits", "Random entries lie in [-2^(N-1), 2^(N-1)) (default: 8)", "N"},
             parameter::output,
             parameter::to},
            run_generate};
}

}  // namespace smith::cli
