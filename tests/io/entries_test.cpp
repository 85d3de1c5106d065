// Long lists of entries, whose clean lines are read on all threads.
#include <gtest/gtest.h>

#include "io/outcome.hpp"

namespace smith::testing {
namespace {

/// 20000 lines, with another text after that many. Together they give a place of a 200 x 100 matrix each.
std::string lines_of_entries(std::size_t before = 0, const std::string& inserted = "", const char* end = "\n") {
    std::string text;
    for (std::size_t k = 0; k < 20000; ++k) {
        if (k == before) text += inserted;
        text += std::to_string(k % 200 + 1) + " " + std::to_string(k / 200 + 1) + "\t-" + std::to_string(k) + end;
    }
    return text;
}

Matrix matrix_of_lines() {
    Matrix a(200, 100);
    for (std::size_t k = 0; k < 20000; ++k) a(k % 200, k / 200) = -Integer(k);
    return a;
}

std::string market_header(std::size_t count) {
    return "%%MatrixMarket matrix coordinate integer general\n200 100 " + std::to_string(count) + "\n";
}

TEST(EntryLines, GoOnAfterALineThatIsNotClean) {
    const Matrix a = matrix_of_lines();
    expect_matrix("200 100 M\r\n" + lines_of_entries(0, "", " \r\n") + "0 0 0", a);
    Matrix larger = a;
    larger(0, 0) = Integer("12345678901234567890");
    for (const std::size_t before : {0, 1, 9000, 19999}) {
        expect_matrix("200 100 M\n" + lines_of_entries(before, "\n# a comment\n") + "0 0 0\n", a);
        expect_matrix("200 100 M\n" + lines_of_entries(before, "1 1\n12345678901234567890\n") + "0 0 0\n", larger);
        expect_matrix(market_header(20001) + lines_of_entries(before, "1 1 12345678901234567890\n"), larger);
    }
}

TEST(EntryLines, AreRefusedAtTheirPlace) {
    const auto sms_with = [](const std::string& line) {
        return "200 100 M\n" + lines_of_entries(9000, line) + "0 0 0\n";
    };
    expect_refusal(sms_with("201 1 1\n"), "line 9002: the row index 201 is out of range");
    expect_refusal(sms_with("1 0 1\n"), "line 9002: the column index 0 is out of range");
    expect_refusal(sms_with("-1 1 1\n"), "line 9002: the row index -1 is out of range");
    expect_refusal(sms_with("1 1-1\n"), "line 9002: ");
    expect_refusal(sms_with("0 0 0\n"), "line 9003: more follows the end");
    expect_refusal("200 100 M\n" + lines_of_entries(), "the closing line '0 0 0' is missing");
    expect_refusal(market_header(9000) + lines_of_entries(), "line 9003: more follows the end");
    expect_refusal(market_header(20001) + lines_of_entries(), "it has 20000 entries");
}

}  // namespace
}  // namespace smith::testing
