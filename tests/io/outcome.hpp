// What reading some bytes gives, and expectations about it.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "io/source/text.hpp"
#include "smith/error.hpp"
#include "smith/io.hpp"

namespace smith::testing {

struct Outcome {
    Matrix matrix;
    std::string notes;
    std::string error;
};

inline Outcome outcome_of(std::string_view bytes, ReadOptions reading = {}, const Options& options = {}) {
    Outcome outcome;
    reading.on_note = [&](const std::string& note) { outcome.notes += note; };
    try {
        const AnyMatrix a = parse_matrix(bytes, reading, options);
        outcome.matrix = std::holds_alternative<Matrix>(a) ? std::get<Matrix>(a) : std::get<SparseMatrix>(a).dense();
    } catch (const InputError& error) {
        outcome.error = error.what();
    }
    return outcome;
}

inline void expect_matrix(std::string_view bytes, const Matrix& expected, const ReadOptions& reading = {}) {
    const Outcome outcome = outcome_of(bytes, reading);
    ASSERT_EQ(outcome.error, "") << printable(bytes.substr(0, 300));
    EXPECT_EQ(outcome.matrix, expected) << printable(bytes.substr(0, 300));
}

inline void expect_refusal(std::string_view bytes, const std::string& cause, const ReadOptions& reading = {}) {
    const Outcome outcome = outcome_of(bytes, reading);
    EXPECT_TRUE(detail::contains(outcome.error, cause))
        << printable(bytes.substr(0, 300)) << "\n  gave: " << outcome.error << outcome.matrix << "\n  not: " << cause;
}

inline std::string with_replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
        text.replace(at, from.size(), to);
    }
    return text;
}

}  // namespace smith::testing
