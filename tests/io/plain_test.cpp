#include <gtest/gtest.h>

#include <string>

#include "io/matrix/readers.hpp"
#include "smith/io.hpp"

namespace smith::detail {

// Threads look for lines in parts of the text, whose ends must meet each place of a line.
TEST(Plain, FindsEveryLineWhereverTheTextIsCut) {
    constexpr std::size_t rows = 40000;
    Matrix expected(rows, 3);
    std::string body;
    for (std::size_t i = 0; i < rows; ++i) {
        expected(i, 1) = i % 10;
        body.append("0 ").append(std::to_string(i % 10)).append(" 0\r\n");
    }
    const Options options{.threads = 3};
    Context context(options);
    const ReadOptions reading;
    const auto read = [&](const std::string& text) {
        Source source("", reading, context);
        source.open(text);
        return read_clean_plain(source);
    };
    for (const std::size_t shift : {0, 1, 2, 3, 4, 5, 6, 600000})
        EXPECT_EQ(read("40000 3\n" + std::string(shift, ' ') + body), expected) << shift;
    EXPECT_FALSE(read("39999 3\n" + body));
    EXPECT_FALSE(read("40001 3\n" + body));
}

}  // namespace smith::detail
