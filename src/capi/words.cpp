// The invariant factors of an array of machine integers, in one call.
#include <algorithm>

#include "capi/status.hpp"

namespace smith::detail {
namespace {

std::vector<Integer> factors_of_words(const std::int64_t* entries, std::size_t rows, std::size_t cols,
                                      const Options& options) {
    if (rows == 0 || cols == 0) return {};
    require_pointer(entries, "entries");
    Matrix a(rows, cols);
    std::copy_n(entries, rows * cols, a.entries().begin());
    return smith_form(a, options).diagonal();
}

}  // namespace
}  // namespace smith::detail

namespace detail = smith::detail;

smith_status smith_int64_factors(int64_t* factors, const int64_t* entries, size_t rows, size_t cols,
                                 smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        if (rows != 0 && cols != 0) detail::require_pointer(factors, "factors");
        std::vector<std::int64_t> words;
        for (const smith::Integer& factor : detail::factors_of_words(entries, rows, cols, options)) {
            const std::optional<std::int64_t> word = factor.to_int64();
            if (!word) {
                throw detail::Overflow("an invariant factor has " + std::to_string(detail::bit_length(factor)) +
                                       " bits; smith_int64_factors_text gives factors of any size");
            }
            words.push_back(*word);
        }
        std::copy(words.begin(), words.end(), factors);
    });
}

smith_status smith_int64_factors_text(char** text, const int64_t* entries, size_t rows, size_t cols,
                                      smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        detail::require_pointer(text, "text");
        std::string lines;
        for (const smith::Integer& factor : detail::factors_of_words(entries, rows, cols, options)) {
            lines.append(factor.to_string()).push_back('\n');
        }
        *text = detail::c_string(lines);
    });
}
