// Excel's .xlsx: a zip archive of XML parts. The workbook lists its sheets, and its relations say which parts hold
// them, their strings and their styles.
#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "io/binary/binary.hpp"
#include "io/binary/sheet.hpp"
#include "io/binary/xml.hpp"
#include "io/matrix/readers.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

constexpr std::string_view workbook_part = "xl/workbook.xml";

/// Whether a number format has a code for days, years, hours or the like, outside quotes and colours.
bool shows_date(std::string_view code) {
    while (!code.empty()) {
        const char c = code.front();
        code.remove_prefix(1);
        if (c == '"' || c == '[') take_until(code, c == '"' ? "\"" : "]");
        if (contains("\\_*", c) && !code.empty()) code.remove_prefix(1);
        if (contains("dmyhsDMYHS", c)) return true;
    }
    return false;
}

class Workbook {
public:
    Workbook(ZipArchive& archive, const Source& source) : archive_(archive), source_(source) {}

    /// Those that hold numbers, and so could be a matrix.
    std::vector<Sheet> sheets() {
        visit("xl/_rels/workbook.xml.rels", {[&](const XmlTag& tag) { add_relation(tag); }});
        std::vector<std::pair<std::string, std::string>> listed;
        visit(workbook_part, {[&](const XmlTag& tag) {
                  if (tag.name == "sheet") listed.emplace_back(tag["name"], tag["id"]);
                  if (tag.name == "calcPr") shared_.may_be_stale = is_one_of(tag["fullCalcOnLoad"], {"1", "true"});
              }});
        if (!strings_part_.empty()) read_strings();
        if (!styles_part_.empty()) read_styles();
        std::vector<Sheet> sheets;
        for (auto& [name, id] : listed) {
            const auto part = sheet_parts_.extract(id);  // once each, and none for a chart
            if (part.empty()) continue;
            Sheet sheet = scan_sheet(std::move(name), archive_.unpack(part.mapped()).view(), shared_, source_);
            if (sheet.has_numbers) sheets.push_back(std::move(sheet));
        }
        return sheets;
    }

private:
    void visit(std::string_view part, const XmlVisitor& visitor) {
        visit_xml(archive_.unpack(part).view(), part, visitor, source_);
    }

    void add_relation(const XmlTag& tag) {
        std::string_view target = tag["Target"];
        const bool is_absolute = take_prefix(target, "/");
        const std::string part = (is_absolute ? "" : "xl/") + std::string(target);
        const std::string_view type = tag["Type"];
        if (type.ends_with("/worksheet")) sheet_parts_.emplace(tag["Id"], part);
        if (type.ends_with("/sharedStrings") && archive_.has(part)) strings_part_ = part;
        if (type.ends_with("/styles")) styles_part_ = part;
    }

    void read_strings() {
        std::string text;
        bool is_in_phonetic_hint = false;
        const auto open = [&](const XmlTag& tag) { is_in_phonetic_hint = is_in_phonetic_hint || tag.name == "rPh"; };
        const auto close = [&](std::string_view name, std::string_view piece) {
            if (name == "rPh") is_in_phonetic_hint = false;
            if (name == "t" && !is_in_phonetic_hint) text += piece;
            if (name != "si") return;
            source_.require_memory(shared_.strings.size(), 2 * sizeof(std::string));
            shared_.strings.emplace_back(trimmed(text));
            text.clear();
        };
        visit(strings_part_, {open, close});
    }

    void read_styles() {
        // The built-in ones, with those of East Asia and Thailand.
        std::set<std::string, std::less<>> date_formats;
        for (const auto& [first, last] : {std::pair{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}}) {
            for (int number = first; number <= last; ++number) date_formats.insert(std::to_string(number));
        }
        bool is_in_cell_styles = false;
        const auto open = [&](const XmlTag& tag) {
            if (tag.name == "numFmt") date_formats.erase(std::string(tag["numFmtId"]));
            if (tag.name == "numFmt" && shows_date(tag["formatCode"])) date_formats.emplace(tag["numFmtId"]);
            if (tag.name == "cellXfs") is_in_cell_styles = true;
            if (tag.name == "xf" && is_in_cell_styles)
                shared_.is_date.push_back(date_formats.contains(tag["numFmtId"]));
        };
        const auto close = [&](std::string_view name, std::string_view) {
            is_in_cell_styles = is_in_cell_styles && name != "cellXfs";
        };
        visit(styles_part_, {open, close});
    }

    ZipArchive& archive_;
    const Source& source_;
    std::map<std::string, std::string> sheet_parts_;
    std::string strings_part_, styles_part_;
    SharedBySheets shared_;
};

}  // namespace

bool is_workbook(const ZipArchive& archive) { return archive.has(workbook_part); }

Matrix read_workbook(ZipArchive& archive, Source& source) {
    const std::vector<Sheet> sheets = Workbook(archive, source).sheets();
    const Sheet& sheet = pick_from(sheets, source);
    const std::string place = "sheet " + excerpt(sheet.name);
    if (!sheet.fault.empty()) source.fail(nullptr, place + ": " + sheet.fault);
    if (!sheet.doubt.empty()) source.note("sheet", nullptr, place + ": " + sheet.doubt);
    return read_cells(sheet.table, nullptr, place, source);
}

}  // namespace smith::detail
