#include <gtest/gtest.h>
#include <zlib.h>

#include <sstream>
#include <string>

#include "io/outcome.hpp"
#include "io/printed.hpp"
#include "io/samples.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"
#include "smith/error.hpp"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

using namespace std::string_literals;

Matrix matrix_from_tokens(const char* tokens) {
    std::istringstream in(tokens);
    std::size_t rows = 0;
    std::size_t cols = 0;
    in >> rows >> cols;
    std::vector<Integer> entries;
    for (std::string token; in >> token;) entries.emplace_back(token);
    return {rows, cols, entries};
}

std::string widened(std::string_view text, std::size_t width, bool is_big_endian) {
    std::string result;
    while (!text.empty()) {
        const char32_t code = detail::take_code_point(text);
        for (std::size_t i = 0; i < width; ++i)
            result += static_cast<char>(code >> 8 * (is_big_endian ? width - 1 - i : i));
    }
    return result;
}

std::string gzipped(std::string text) {
    z_stream stream{};
    deflateInit2(&stream, Z_BEST_COMPRESSION, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&stream, text.size()), '\0');
    stream.next_in = reinterpret_cast<Bytef*>(text.data());
    stream.avail_in = static_cast<uInt>(text.size());
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = static_cast<uInt>(packed.size());
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

std::string text_of(const Matrix& a, Format format, int threads = 0) {
    Options options;
    options.threads = threads;
    std::ostringstream out;
    write_matrix(out, a, format, options);
    return out.str();
}

TEST(Read, EverySpellingHoweverItIsSaved) {
    const Matrix expected{{1, -2, 3}, {40, 0, 6}};
    const std::string mark = "\xEF\xBB\xBF";
    for (const std::string text : spellings) {
        EXPECT_EQ(outcome_of(text).notes, "") << text;
        const std::string crlf = with_replaced(text, "\n", "\r\n");
        for (const std::string& saved :
             {text, crlf, mark + text, with_replaced(text, "\n", "\r"), "\n\n" + text + "\n \n", crlf + "\x1A",
              with_replaced(text, "-2", "−2"), with_replaced(text, " ", "\xC2\xA0"), with_replaced(text, "40", "４０"),
              "Caf\xE9 data\n" + text, "```text\n" + text + "\n```\n", "\x1B[1;32m" + text + "\x1B[0m",
              widened(mark + crlf, 2, false), widened(mark + text, 2, true), widened("\n" + text, 2, false),
              widened(mark + text, 4, false), gzipped(text), gzipped(text.substr(0, 5)) + gzipped(text.substr(5)),
              gzipped(widened(mark + text, 2, false))}) {
            expect_matrix(saved, expected);
        }
    }
}

TEST(Read, WhatRealProgramsPrint) {
    for (const std::string text : printed) {
        for (const std::string& saved :
             {text, with_replaced(text, "\n", "\r\n"), "Relations\n\n" + text, "```\n" + text + "\n```\n",
              gzipped(widened("\xEF\xBB\xBF" + text, 2, false))}) {
            expect_matrix(saved, {{1, -2, 3}, {40, 0, 6}});
        }
        expect_refusal("matrix over GF(7)\n" + text, "line 1: 'matrix over GF(7)' names a ring");
        expect_refusal(text, "no matrix 'other'", {.pick = "other"});
    }
}

TEST(Read, SeveralMatricesAreNamedAndOneIsPicked) {
    for (const Several& several : files_of_two) {
        expect_refusal(several.text, "holds 2 matrices: "s + several.names);
        expect_matrix(several.text, {{5, 6, 7}}, {.pick = "1"});
        expect_matrix(several.text, {{8}, {9}}, {.pick = several.second});
        expect_refusal(several.text, "no matrix '3'", {.pick = "3"});
    }
    expect_refusal("ans = [1 2]\nans = [3 4]\n", "'ans' names several", {.pick = "ans"});
    expect_refusal("A := [[1]];\nB := [[2]];\nA[1][1] := 5;\n", "line 3: 'A' is changed", {.pick = "A"});
    expect_refusal("R := GF(7);\nA := [[1]];\nB := [[2]];\n", "line 1: 'R := GF(7);' names a ring", {.pick = "B"});
    expect_refusal("1 1\n5\n", "no matrix 'A'", {.pick = "A"});
    expect_matrix(R"({"modulus": 7, "A": [[5]]})", {{5}}, {.pick = "A"});
}

TEST(Read, ResiduesAreReadForADivisorOfTheirModulus) {
    for (const char* text :
         {"matrix(Zmod(14), [[1, 2], [3, 0]])", "Matrix(GF(7), 2, 2, [1, 2, 3, 0]);",
          "[Mod(1, 7), Mod(2, 7); 3, Mod(0, 21)]", "[Mod(1, 7) Mod(2, 7)]\n\n[Mod(3, 7) Mod(0, 7)]\n",
          "[1, 2; 3, 0]*Mod(1, 7)", "ZmodnZ matrix:\n[ [ 1, 2 ],\n  [ 3, 0 ] ]\nmodulo 700007\n",
          "[[1, 2], [3, 0]] * One(GF(7));", "[ [ Z(7)^0, Z(7)^2 ], [ Z(7), 0*Z(7) ] ]",
          "[ [ ZmodnZObj( 1, 14 ), 2 ], [ 3, ZmodnZObj( 0, 14 ) ] ]",
          "matrix over Integers mod 28:\n[ [ 1, 2 ],\n  [ 3, 0 ] ]",
          "<2x2-matrix over GF(7):\n[[ 1, 2 ]\n [ 3, 0 ]\n]>"}) {
        const Outcome outcome = outcome_of(text, {.modulus = 7});
        EXPECT_EQ(outcome.error + outcome.notes, "") << text;
        EXPECT_EQ(outcome.matrix, (Matrix{{1, 2}, {3, 0}})) << text;
        EXPECT_NE(outcome_of(text).error, "") << text;
        EXPECT_NE(outcome_of(text, {.modulus = 49}).error, "") << text;
    }
    expect_matrix(" 1 2 .\n . 3 4\n", {{1, 2, 0}, {0, 3, 4}}, {.modulus = 7});
    for (const char* text :
         {"matrix(GF(4), [[1]])", "[[Z(4)]]", "over GF(4)\n1 0 1", "over GF(2^2)\n1 0 1", "[1]*Mod(3, 4)"})
        EXPECT_NE(outcome_of(text, {.modulus = 2}).error, "") << text;
}

TEST(Read, FlatListIsAColumnWhereOneIsWanted) {
    for (const char* text : {"1 1 5", "1,1,5\n", "[1, 1, 5]", "[1 1 5]", "{1, 1, 5}", "(1, 1, 5)", "Matrix([1, 1, 5])",
                             "array([1, 1, 5])", "vector(ZZ, [1, 1, 5])", "c(1, 1, 5)", "[1] 1 1 5", "[1, 1, 5]~",
                             "<1, 1, 5>", "1\n1\n5\n", "b = [1, 1, 5];", R"({"b": [1, 1, 5]})"}) {
        expect_matrix(text, {{1}, {1}, {5}}, {.column_length = 3});
    }
    for (const char* text : {"[[1, 1, 5]]", "Mat([1, 1, 5])", "1 3\n1 1 5\n"}) {
        expect_matrix(text, {{1, 1, 5}}, {.column_length = 3});
    }
    expect_matrix("[1, 1, 5]", {{1, 1, 5}}, {.column_length = 1});
    expect_matrix("3 4", {{3}, {4}}, {.column_length = 2});
    expect_matrix("2 0", Matrix(2, 0), {.column_length = 2});
}

TEST(Read, SaysWhichReadingItTook) {
    for (const Reading& reading : readings) {
        expect_matrix(reading.text, matrix_from_tokens(reading.matrix), {reading.format});
        const std::string notes = outcome_of(reading.text, {reading.format}).notes;
        EXPECT_TRUE(*reading.note == '\0' ? notes.empty() : detail::contains(notes, std::string_view(reading.note)))
            << reading.text << "\n  noted: " << notes;
    }
    EXPECT_NE(outcome_of("1\xC2\xA0"
                         "234 5\n6\xC2\xA0"
                         "789 0\n")
                  .notes,
              "");
}

TEST(Read, RefusesWithLineAndCause) {
    for (const Refusal& refusal : refusals) expect_refusal(refusal.text, refusal.cause, {refusal.format});
    expect_refusal("1 2\n3 4\0\0\0"s, "not text");
    expect_refusal(widened("1 2 3", 2, false) + "4", "cut off");
    expect_refusal("1 1\n" + std::string(detail::limits::digits + 1, '7'), "more digits than the limit");
    const std::string packed = gzipped("2 3\n1 2 3\n4 5 6\n");
    expect_refusal(packed.substr(0, packed.size() - 3), "cut off");
    expect_refusal(packed + "junk", "damaged");
    EXPECT_THROW(read_matrix("/no/such/file"), InputError);
    EXPECT_THROW(read_matrix("/"), InputError);
    EXPECT_THROW(read_matrix("/dev/zero"), InputError);
}

TEST(Read, NoCutOffFilePassesForAnotherMatrix) {
    const Matrix a{{1, -2, 3}, {4, 0, 6}, {7, 8, 9}};
    for (const Format format :
         {Format::plain, Format::mtx, Format::json, Format::pari, Format::magma, Format::mathematica}) {
        const std::string text = text_of(a, format);
        // Up to two characters of plain are one number, and so a matrix.
        for (std::size_t length = 3; length + 1 < text.size(); ++length) {
            EXPECT_NE(outcome_of(text.substr(0, length)).error, "") << text.substr(0, length);
        }
    }
}

TEST(Read, PlainEntriesOfEveryLengthAtEveryOffset) {
    Random random(1);
    for (const std::size_t most_bits : {3, 20, 70, 300, 5000}) {
        Matrix a(30, 41);
        for (Integer& entry : a.entries()) entry = random_matrix(random, 1, 1, 1 + random.below(most_bits))(0, 0);
        std::ostringstream text;
        text << a;
        expect_matrix(text.str(), a);
        expect_matrix("# by the general reader\n" + text.str(), a);
        EXPECT_EQ(text_of(a, Format::plain), text.str());
    }
}

TEST(Read, PlainRowsThatEndAroundTheFastPathsBlocks) {
    for (std::size_t padding = 40; padding < 140; ++padding) {
        expect_matrix("1 3\n1" + std::string(padding, ' ') + "-123456 1234567\n", {{1, -123456, 1234567}});
    }
}

TEST(Read, NoStrayByteGetsPastTheFastPath) {
    const std::string clean = text_of(Matrix(2, 20, std::vector<Integer>(40, -12345)), Format::plain);
    for (const std::size_t at : {8, 64, 68, 69, 140}) {
        for (int byte = 0; byte < 256; ++byte) {
            std::string text = clean;
            text[at] = static_cast<char>(byte);
            EXPECT_EQ(outcome_of(text, {Format::plain}).matrix, outcome_of("#\n" + text, {Format::plain}).matrix)
                << byte;
        }
    }
}

TEST(Read, ObeysOptions) {
    const std::string text = text_of(Matrix(300, 300), Format::plain);
    Options options;
    options.max_memory = 100'000;
    EXPECT_THROW(outcome_of(text, {}, options), ResourceError);
    EXPECT_THROW(outcome_of(gzipped(text), {}, options), ResourceError);
    options = {};
    options.should_stop = [] { return true; };
    for (const Format format : {Format::plain, Format::csv, Format::mtx, Format::gap}) {
        EXPECT_THROW(outcome_of(text_of(Matrix(300, 300), format), {}, options), Interrupted);
    }
    EXPECT_EQ(std::get<SparseMatrix>(parse_matrix("2000000000 2000000000 M\n0 0 0")).rows(), 2'000'000'000);
}

TEST(Write, EveryFormatReadsBack) {
    Random random(2);
    for (const std::string_view name : format_names()) {
        const Format format = format_from_name(name);
        if (!is_writable(format)) {
            EXPECT_THROW(text_of(Matrix(), format), InputError);
            continue;
        }
        for (const Matrix& a :
             {Matrix{{-5}}, Matrix{{1, 2, 3}}, Matrix{{1}, {2}, {3}}, random_matrix(random, 3, 4, 200)}) {
            expect_matrix(text_of(a, format), a);
        }
        const Matrix large = random_matrix(random, 70, 90, 64);
        expect_matrix(text_of(large, format, 2), large, {format});
        if (format != Format::csv) expect_matrix(text_of(Matrix(3, 0), format), Matrix(3, 0));
    }
    EXPECT_THROW(format_from_name("xml"), InputError);
    std::ostream broken(nullptr);
    EXPECT_THROW(write_matrix(broken, Matrix(1, 1)), ResourceError);
}

TEST(Write, PrintableText) {
    EXPECT_EQ(printable("a\n\x1B\xFF é \xC2\x9B \xE2\x80"), "a\\x0a\\x1b\\xff é \\xc2\\x9b \\xe2\\x80");
}

}  // namespace
}  // namespace smith::testing
