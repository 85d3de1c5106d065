// Small zip archives, .npz files and workbooks, for the tests and the fuzzer.
#pragma once

#include <zlib.h>

#include <string>
#include <utility>
#include <vector>

namespace smith::testing {

/// A name and its bytes.
using ZipMember = std::pair<std::string, std::string>;

inline std::string little_endian(std::size_t value, std::size_t bytes) {
    std::string result;
    for (std::size_t i = 0; i < bytes; ++i) result += static_cast<char>(value >> 8 * i);
    return result;
}

/// The members are stored, not compressed.
inline std::string zip_file(const std::vector<ZipMember>& members) {
    const auto zeros = [](std::size_t count) { return std::string(count, '\0'); };
    std::string contents;
    std::string directory;
    for (const auto& [name, bytes] : members) {
        const auto checksum = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
        const std::string size = little_endian(bytes.size(), 4);
        std::string header = zeros(10) + little_endian(checksum, 4);
        header.append(size).append(size).append(little_endian(name.size(), 4));
        directory.append("PK\1\2" + zeros(2))
            .append(header + zeros(10))
            .append(little_endian(contents.size(), 4) + name);
        contents.append("PK\3\4").append(header).append(name).append(bytes);
    }
    const std::string count = little_endian(members.size(), 2);
    return contents + directory + "PK\5\6" + zeros(4) + count + count + little_endian(directory.size(), 4) +
           little_endian(contents.size(), 4) + zeros(2);
}

/// One member, whose sizes and place are in the records of Zip64 alone.
inline std::string zip64_file(const ZipMember& member) {
    const std::string plain = zip_file({member});
    const std::size_t start = plain.find("PK\1\2");
    std::string directory = plain.substr(start, plain.find("PK\5\6") - start);
    directory.replace(20, 8, 8, '\xFF').replace(30, 2, little_endian(28, 2)).replace(42, 4, 4, '\xFF');
    const std::string size = little_endian(member.second.size(), 8);
    directory += little_endian(1, 2) + little_endian(24, 2) + size + size + little_endian(0, 8);
    const std::string one = little_endian(1, 8);
    return plain.substr(0, start) + directory + "PK\6\6" + little_endian(44, 8) + std::string(12, '\0') + one + one +
           little_endian(directory.size(), 8) + little_endian(start, 8) + "PK\6\7" + little_endian(0, 4) +
           little_endian(start + directory.size(), 8) + little_endian(1, 4) + "PK\5\6" + std::string(16, '\xFF') +
           little_endian(0, 2);
}

inline std::string npy_file(const std::string& type, const std::string& shape, const std::string& data) {
    const std::string header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
    return "\x93NUMPY" + little_endian(1, 2) + little_endian(header.size(), 2) + header + data;
}

/// The matrix {{0, 5}, {7, 0}} in each of SciPy's layouts, csr first.
inline std::vector<std::vector<ZipMember>> sparse_archives() {
    const auto array = [](const std::string& name, const std::string& shape, const std::string& entries) {
        return ZipMember(name + ".npy", npy_file("|i1", shape, entries));
    };
    const auto layout = [](const char* name) { return ZipMember("format.npy", npy_file("|S3", "", name)); };
    const ZipMember shape = array("shape", "2,", {2, 2});
    const ZipMember data = array("data", "2,", {5, 7});
    const ZipMember indices = array("indices", "2,", {1, 0});
    const ZipMember starts = array("indptr", "3,", {0, 1, 2});
    return {
        {layout("csr"), shape, data, indices, starts},
        {layout("csc"), shape, array("data", "2,", {7, 5}), indices, starts},
        {layout("coo"), shape, data, array("row", "2,", {0, 1}), array("col", "2,", {1, 0})},
        {layout("coo"), shape, data, array("coords", "2, 2", {0, 1, 1, 0})},
        {layout("dia"), shape, array("data", "2, 2", {9, 5, 7, 9}), array("offsets", "2,", {1, '\xFF'})},
        {layout("bsr"), shape, array("data", "2, 2, 1", {5, 0, 0, 7}), indices, array("indptr", "2,", {0, 2})},
    };
}

/// One sheet, named S. The shared strings are "a label" and "−2", and style 1 shows dates.
inline std::string xlsx_file(const std::string& rows, const std::string& prologue = "", int date_format = 164) {
    return zip_file({
        {"xl/workbook.xml", "<workbook><sheets><sheet name='S' r:id='1'/></sheets></workbook>"},
        {"xl/_rels/workbook.xml.rels",
         "<Relationships><Relationship Id='1' Type='/worksheet' Target='s.xml'/>"
         "<Relationship Id='2' Type='/sharedStrings' Target='/xl/t.xml'/>"
         "<Relationship Id='3' Type='/styles' Target='u.xml'/></Relationships>"},
        {"xl/s.xml", prologue + "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"},
        {"xl/t.xml", "<sst><si><t>a label</t></si><si><r><t>−</t></r><r><t>2</t></r><rPh><t>9</t></rPh></si></sst>"},
        {"xl/u.xml",
         "<styleSheet><numFmt numFmtId='164' formatCode='d/m'/><numFmt numFmtId='165' formatCode='0;[Red]0\"m\"'/>"
         "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>"
         "<cellXfs><xf numFmtId='165'/><xf numFmtId='" +
             std::to_string(date_format) + "'/></cellXfs></styleSheet>"},
    });
}

/// Each is the matrix {{2460, -2}, {1, 6}}.
inline constexpr const char* sheets_of_one_matrix[] = {
    "<row><c><v>2.46E+3</v></c><c t='s'><v>1</v></c></row><row><c t='b'><v>1</v></c><c><f>2*3</f><v>6</v></c></row>",
    ("<x:row r='3'><x:c r='B3'><x:v>2460</x:v></x:c><c t='inlineStr'><is><t>-2</t></is></c><c s='1'/></x:row>"
     "<row r='5'><c r='B5'><v>1.0</v></c><c r='C5' t='str'><f>A1</f><v>6</v></c></row>"),
    ("<row><c t='s'><v>0</v></c></row><row><c s='1'><v>45293</v></c><c><v>2460</v></c><c><v>-2</v></c></row>"
     "<row><c s='1'><v>45294</v></c><c><v>1</v></c><c><v>6</v></c></row>"),
};

}  // namespace smith::testing
