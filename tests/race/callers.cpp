// Several threads call the library at once, on shared input, and each must get what a lone caller gets.
// scripts/race runs this under the thread sanitizer.
#include <iostream>
#include <sstream>
#include <thread>
#include <vector>

#include "smith/smith.hpp"

namespace {

using namespace smith;

/// i^j mod p, in the plain format.
std::string vandermonde_text(int p) {
    std::ostringstream text;
    text << p << ' ' << p;
    for (int i = 0; i < p; ++i) {
        for (int j = 0, power = 1; j < p; ++j, power = power * i % p) text << (j == 0 ? '\n' : ' ') << power;
    }
    return text.str();
}

/// Large enough for its sweep and back substitution to be shared among threads.
SparseMatrix grid_matrix(std::size_t k) {
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 0; i < k * k; ++i) {
        entries.push_back({i, i, 4});
        if (i % k != 0) entries.insert(entries.end(), {{i, i - 1, -1}, {i - 1, i, -1}});
        if (i >= k) entries.insert(entries.end(), {{i, i - k, -1}, {i - k, i, -1}});
    }
    return {k * k, k * k, std::move(entries)};
}

std::string every_answer(const std::string& text, const Matrix& small, int threads) {
    Stats stats;
    Options options;
    options.threads = threads;
    options.stats = &stats;
    options.should_stop = [] { return false; };
    std::ostringstream out;
    const Matrix a = std::get<Matrix>(parse_matrix(text, {}, options));
    const Massager result = massager(a, options);
    write_matrix(out, result.M, Format::gap, options);
    out << std::get<Matrix>(parse_matrix(out.str(), {}, options)) << determinant(a, options);
    out << cokernel(SparseMatrix(a), Side::rows, options).to_string() << hermite_form(small, Side::rows, options);
    out << solve(a, result.M, options).value_or(RationalMatrix{}).denominator;
    const Transform multipliers = transform(small, {.U = true, .V = true}, options);
    out << verify(small, multipliers, options).failure << multipliers.U.value_or(Matrix());
    write_sparse_matrix(out, sparse_transform(grid_matrix(30), {.V = true}, options).V.value_or(SparseMatrix()),
                        Format::sms, options);
    options.method = Method::bls;
    out << massager(small, options).M;
    return out.str();
}

}  // namespace

int main() try {
    const std::string text = vandermonde_text(101);
    const Matrix small = std::get<Matrix>(parse_matrix(vandermonde_text(23)));
    // The callers go first, so that they also race for whatever the library sets up on first use.
    const std::vector threads{1, 2, 2, 6};
    std::vector<std::string> answers(threads.size());
    std::vector<std::thread> callers;
    callers.reserve(answers.size());
    for (std::size_t i = 0; i < answers.size(); ++i) {
        callers.emplace_back([&, i] { answers[i] = every_answer(text, small, threads[i]); });
    }
    for (std::thread& caller : callers) caller.join();
    const bool agree = answers == std::vector(answers.size(), every_answer(text, small, 1));
    std::cout << (agree ? "the callers agree\n" : "the callers disagree\n");
    return agree ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
