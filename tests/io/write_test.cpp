#include <gtest/gtest.h>

#include <sstream>

#include "base/fmpz.hpp"
#include "smith/error.hpp"
#include "smith/io.hpp"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

std::string sparse_text(const SparseMatrix& a, Format format, const Options& options = {}) {
    std::ostringstream out;
    write_sparse_matrix(out, a, format, options);
    return out.str();
}

/// Empty shapes, zero rows at either end, and one that takes several rounds of runs.
std::vector<SparseMatrix> samples_to_write() {
    std::vector<SparseMatrix> samples{{0, 0, {}},
                                      {0, 3, {}},
                                      {3, 0, {}},
                                      {1, 1, {}},
                                      {2, 3, {}},
                                      {1, 3, {{0, 1, -7}}},
                                      {4, 2, {{1, 1, detail::power(-3, 99'999)}, {2, 0, 1}}}};
    Random random(9);
    std::vector<SparseMatrix::Entry> entries(40'000);
    for (SparseMatrix::Entry& entry : entries) {
        entry = {random.below(300), random.below(401), detail::power(-2, random.below(140)) - random.below(2)};
    }
    samples.emplace_back(300, 401, std::move(entries));
    return samples;
}

TEST(WriteSparse, CoordinatesAreCountedFromOne) {
    const SparseMatrix a(2, 3, {{1, 0, -4}, {0, 2, 5}});
    std::ostringstream out;
    write_sparse_matrix(out, a);
    EXPECT_EQ(out.str(), "%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 3 5\n2 1 -4\n");
    EXPECT_EQ(sparse_text(a, Format::sms), "2 3 M\n1 3 5\n2 1 -4\n0 0 0\n");
}

TEST(WriteSparse, CoordinatesReadBackWithNoNote) {
    std::vector<SparseMatrix> samples = samples_to_write();
    samples.push_back({2'000'000'000, 2'000'000'000, {{1'999'999'999, 1'999'999'999, -1}}});
    const ReadOptions reading{.on_note = [](const std::string& note) { ADD_FAILURE() << note; }};
    for (const SparseMatrix& a : samples) {
        for (const Format format : {Format::mtx, Format::sms}) {
            const std::string text = sparse_text(a, format, {.threads = 3});
            EXPECT_TRUE(parse_matrix(text, reading) == AnyMatrix(a)) << text.substr(0, 200);
            EXPECT_TRUE(text == sparse_text(a, format, {.threads = 1}));
        }
    }
}

TEST(WriteSparse, OtherFormatsHaveTheBytesOfTheDenseMatrix) {
    for (const SparseMatrix& a : samples_to_write()) {
        const Matrix dense = a.dense();
        for (const std::string_view name : format_names()) {
            const Format format = format_from_name(name);
            if (!is_writable(format)) {
                EXPECT_THROW(sparse_text(a, format), InputError);
            } else if (format != Format::mtx) {
                std::ostringstream expected;
                write_matrix(expected, dense, format, {.threads = 1});
                EXPECT_TRUE(sparse_text(a, format, {.threads = 3}) == expected.str()) << name << ' ' << a.rows();
            }
        }
    }
}

TEST(WriteSparse, AHugeMatrixIsStreamedUntilStopped) {
    const SparseMatrix huge(1'000'000'000, 1'000'000'000, {{0, 1, 7}});
    std::ostringstream out;
    const Options options{.should_stop = [&] { return out.tellp() > 0; }};
    EXPECT_THROW(write_sparse_matrix(out, huge, Format::csv, options), Interrupted);
    EXPECT_TRUE(out.str().starts_with("0,7,0,"));
    std::ostream broken(nullptr);
    for (const Format format : {Format::plain, Format::mtx, Format::sms}) {
        EXPECT_THROW(write_sparse_matrix(broken, huge, format), ResourceError);
    }
    EXPECT_THROW(sparse_text({std::size_t{1} << 32, std::size_t{1} << 32, {}}, Format::plain), ResourceError);
}

}  // namespace
}  // namespace smith::testing
