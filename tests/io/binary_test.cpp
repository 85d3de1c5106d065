// .npy, .npz and .xlsx. The command's tests read the files that NumPy, SciPy and openpyxl write.
#include "io/archives.hpp"
#include "io/outcome.hpp"
#include "io/source/limits.hpp"

namespace smith::testing {
namespace {

using namespace std::string_literals;

TEST(Read, NumPyArrays) {
    expect_matrix(npy_file(">i2", "1, 2", "\xFF\xFE\x01\0"s), {{-2, 256}});
    expect_matrix(npy_file("<u8", "", std::string(8, '\xFF')), {{UINT64_MAX}});
    expect_matrix(npy_file("<f2", "2,", "\0\xC2\0\0"s), {{-3}, {0}});
    expect_refusal(npy_file("<f2", "1,", "\0\x38"s), "entry [0, 0] is not an integer");
    expect_refusal(npy_file("<f4", "1,", "\0\0\x80\x4B"s), "lost digits");
    expect_refusal(npy_file("|O", "1, 1", "pickle"), "pickle");
    expect_refusal(npy_file("<c16", "1, 1", ""), "type");
    expect_refusal(npy_file("|i1", "1, 1, 1", "a"), "3 dimensions");
    expect_refusal(npy_file("<i8", "2000000000, 2000000000", "a"), "cut off");
    expect_refusal(npy_file("|i1", "1, 1", "ab"), "more follows");
}

TEST(Read, SparseArchives) {
    for (const std::vector<ZipMember>& arrays : sparse_archives()) expect_matrix(zip_file(arrays), {{0, 5}, {7, 0}});
    const auto changed = [](std::size_t member, const std::string& bytes) {
        std::vector<ZipMember> arrays = sparse_archives()[0];
        arrays[member].second = bytes;
        return zip_file(arrays);
    };
    expect_refusal(changed(0, npy_file("|S3", "", "lil")), "layout 'lil'");
    expect_refusal(changed(2, npy_file("|i1", "1,", "\5")), "do not fit together");
    expect_refusal(changed(2, npy_file("|S1", "2,", "ab")), "text, not numbers");
    expect_refusal(changed(3, npy_file("|i1", "2,", "\1\2")), "column index 2 is out of range");
    expect_refusal(changed(4, npy_file("|i1", "3,", "\0\3\2"s)), "offset 3 is out of range");
}

TEST(Read, DamagedArchivesAndBombs) {
    const ZipMember seven{"A.npy", npy_file("|i1", "1, 1", "\7")};
    const std::string whole = zip_file({seven});
    for (const std::string& archive : {whole, zip64_file(seven)}) {
        expect_matrix(archive, {{7}});
        for (std::size_t at = 4; at < archive.size(); ++at) {
            std::string flipped = archive;
            ++flipped[at];
            const Outcome outcome = outcome_of(flipped);
            EXPECT_TRUE(!outcome.error.empty() || outcome.matrix == Matrix{{7}}) << at;
        }
    }
    expect_refusal(whole.substr(0, whole.size() / 2), "cut off or damaged");
    std::string bomb = whole;
    constexpr std::size_t top_byte_of_unpacked_size = 27;
    bomb[bomb.find("PK\1\2") + top_byte_of_unpacked_size] = '\x7F';
    expect_refusal(bomb, "unpack past the limit");
    expect_refusal(zip_file({{"a.npy", ""}, {"a.npy", ""}}), "two members");
    expect_refusal(zip_file({{"content.xml", ""}}), "neither .xlsx nor .npz");
    expect_refusal(zip_file(std::vector<ZipMember>(detail::limits::archive_members + 1)),
                   "more members than the limit");
}

TEST(Read, Workbooks) {
    for (const char* rows : sheets_of_one_matrix) expect_matrix(xlsx_file(rows), {{2460, -2}, {1, 6}});
    for (const int format : {14, 27, 36, 50, 58, 71, 81})
        expect_matrix(xlsx_file(sheets_of_one_matrix[2], "", format), {{2460, -2}, {1, 6}});
    for (const int format : {37, 49, 59, 70})
        EXPECT_EQ(outcome_of(xlsx_file(sheets_of_one_matrix[2], "", format)).matrix.cols(), 3);
    const auto one_cell = [](const std::string& cell) {
        return xlsx_file("<row r='2'><c r='A2'><v>1</v></c>" + cell + "</row>");
    };
    expect_matrix(one_cell("<c><v>-999999999999999</v></c>"), {{1, -999'999'999'999'999}});
    const std::vector<std::pair<std::string, std::string>> faults{
        {"<c><v>1E+15</v></c>", "sheet 'S': cell B2: '1E+15' has more than the 15 digits"},
        {"<c><v>1.2345678901234568E+20</v></c>", "15 digits"},
        {"<c><v>2.9999999999999996</v></c>", "cell B2: '2.9999999999999996' is not an integer"},
        {"<c r='AB2'><f>A2</f><v/></c>", "cell AB2: the formula has no saved value"},
        {"<c t='e'><v>#DIV/0!</v></c>", "cell B2: '#DIV/0!'"},
        {"<c r='C2'><v>3</v></c>", "sheet 'S': row 2: a cell is empty"},
        {"<c s='1'><v>45293</v></c><c><v>3</v></c>", "'a date' is not an integer"},
        {"<c r='A2'><v>3</v></c>", "not in order"},
        {"<c t='s'><v>9</v></c>", "not there"},
        {"<c>", "is damaged"},
    };
    for (const auto& [cell, cause] : faults) expect_refusal(one_cell(cell), cause);
    expect_refusal(xlsx_file(""), "no matrix");
    expect_refusal(xlsx_file("<row r='99999999999'><c><v>1</v></c></row>"), "limit of 10000000");
    expect_refusal(xlsx_file(with_replaced(std::string(40, '.'), ".", "<a>")), "nests deeper");
    expect_refusal(xlsx_file("", "<!DOCTYPE a [<!ENTITY b 'c'>]>"), "document type");
}

}  // namespace
}  // namespace smith::testing
