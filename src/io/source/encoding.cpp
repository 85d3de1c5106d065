#include "io/source/encoding.hpp"

#include <array>
#include <utility>

#include "io/source/text.hpp"

namespace smith::detail {
namespace {

using namespace std::string_view_literals;

struct LookAlikes {
    char32_t first, last;
    std::string_view ascii;
};

// clang-format off
constexpr std::array<LookAlikes, 35> look_alikes{{
    {0x0085, 0x0085, "\n"}, {0x2028, 0x2029, "\n"},
    {0x00A0, 0x00A0, " "}, {0x2000, 0x200A, " "}, {0x202F, 0x202F, " "}, {0x205F, 0x205F, " "}, {0x3000, 0x3000, " "},
    {0x200B, 0x200F, ""}, {0x202A, 0x202E, ""}, {0x2060, 0x2069, ""}, {0xFEFF, 0xFEFF, ""},
    {0x2010, 0x2015, "-"}, {0x2212, 0x2212, "-"}, {0xFE63, 0xFE63, "-"}, {0x00AD, 0x00AD, "-"},
    {0x2018, 0x2019, "'"}, {0x201C, 0x201E, "\""},
    {0x2026, 0x2026, "..."}, {0x22EE, 0x22F1, "..."},
    {0x239B, 0x239D, "["}, {0x239E, 0x23A0, "]"}, {0x23A1, 0x23A3, "["}, {0x23A4, 0x23A6, "]"},
    {0x2500, 0x2501, "-"}, {0x2502, 0x2503, "|"}, {0x250C, 0x254B, "+"}, {0x2550, 0x2550, "="},
    {0x2192, 0x2192, "->"}, {0xF522, 0xF522, "->"},
    {0x3001, 0x3001, ","}, {0x060C, 0x060C, ","}, {0x037E, 0x037E, ";"},
    {0x27E8, 0x27E8, "<"}, {0x27E9, 0x27E9, ">"}, {0x22C5, 0x22C5, "*"},
}};
// clang-format on

void append_utf8(std::string& text, char32_t code) {
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xFF80U >> following | code >> (6 * following));
    for (int i = following; i-- > 0;) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

/// Collects decoded characters.
class Decoded {
public:
    explicit Decoded(std::size_t room) { text_.reserve(room); }

    void add(char32_t code) {
        const bool follows_return = std::exchange(after_return_, code == '\r');
        if (code == 'm' && drop_colour()) return;
        if (code < 0x80) {
            if (code != '\n' || !follows_return) text_ += code == '\r' ? '\n' : static_cast<char>(code);
            return;
        }
        append_decoded(text_, code);
        const bool may_group_digits = code == 0xA0 || code == 0x2009 || code == 0x202F;
        if (may_group_digits && text_.size() > 1 && is_digit(text_[text_.size() - 2])) {
            narrow_spaces_.push_back(text_.size() - 1);
        }
    }

    /// Beside ordinary spaces that separate entries, no-break spaces before three digits may well join thousands.
    [[nodiscard]] bool may_group_thousands() const {
        const auto starts_group = [&](std::size_t space) {
            std::string_view rest = std::string_view(text_).substr(space + 1);
            return take_while(rest, is_digit).size() == 3;
        };
        if (narrow_spaces_.empty() || !std::all_of(narrow_spaces_.begin(), narrow_spaces_.end(), starts_group)) {
            return false;
        }
        const auto digit_then_space = [](char a, char b) { return is_digit(a) && b == ' '; };
        std::size_t spaces = 0;
        for (std::size_t i = 1; i < text_.size(); ++i) spaces += digit_then_space(text_[i - 1], text_[i]) ? 1 : 0;
        return spaces > narrow_spaces_.size();
    }

    std::string take() {
        if (text_.ends_with('\x1A')) text_.pop_back();  // the end mark of DOS
        return std::move(text_);
    }

private:
    /// Removes a terminal's colour code, ESC [ digits, whose closing letter has just come.
    bool drop_colour() {
        const std::size_t bracket = text_.find_last_not_of("0123456789;");
        if (bracket == std::string::npos || bracket == 0 || text_.compare(bracket - 1, 2, "\x1B[") != 0) return false;
        text_.resize(bracket - 1);
        return true;
    }

    std::string text_;
    std::vector<std::size_t> narrow_spaces_;
    bool after_return_ = false;
};

struct CodeUnit {
    std::size_t bytes = 1;
    bool is_big_endian = false;
};

/// By the byte-order mark, or else by the zero bytes of a first character in ASCII.
CodeUnit detect_code_unit(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || (bytes.size() >= 4 && bytes.substr(1, 3) == "\0\0\0"sv))
        return {4, false};
    if (bytes.starts_with("\0\0"sv)) return {4, true};
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[1] == '\0')) return {2, false};
    if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return {2, true};
    return {};
}

char32_t take_unit(std::string_view& bytes, CodeUnit unit) {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit.bytes; ++i) {
        code = code << 8 | static_cast<unsigned char>(bytes[unit.is_big_endian ? i : unit.bytes - 1 - i]);
    }
    bytes.remove_prefix(unit.bytes);
    return code;
}

/// What is not UTF-8 is taken as Windows-1252. Only its punctuation can matter to an entry.
char32_t take_utf8_or_legacy(std::string_view& bytes) {
    const auto first = static_cast<unsigned char>(bytes.front());
    if (first < 0x80) {
        bytes.remove_prefix(1);
        return first;
    }
    const char32_t code = take_code_point(bytes);
    if (code != malformed) return code;
    if (first == 0x85) return 0x2026;
    if (first == 0x93 || first == 0x94) return '"';
    if (first == 0x96 || first == 0x97) return '-';
    return first < 0xA0 ? 0xFFFD : first;
}

bool is_decoded(std::string_view bytes) {
    unsigned char unusual = bytes.ends_with('\x1A') || bytes.ends_with('\0') ? 1 : 0;
    for (std::size_t i = 0; i + 1 < bytes.size(); ++i) {
        // No short cuts, so that the loop becomes vector code.
        unusual |= static_cast<unsigned char>(
            static_cast<int>(static_cast<signed char>(bytes[i]) <= 0) | static_cast<int>(bytes[i] == '\x1B') |
            (static_cast<int>(bytes[i] == '\r') & static_cast<int>(bytes[i + 1] != '\n')));
    }
    return unusual == 0;
}

void refuse_known_binary(const Source& source) {
    constexpr std::array<std::pair<std::string_view, const char*>, 8> kinds{{
        {"Octave-1-", "in Octave's binary format; save it with -text"},
        {"\x89HDF", "an HDF5 file; save the matrix as text"},
        {"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook; save the matrix as .xlsx or CSV"},
        {"MATLAB 5.0 MAT", "a MAT-file; save the matrix with writematrix"},
        {"BZh91AY", "compressed by bzip2; unpack it first"},
        {"\xFD\x37zXZ", "compressed by xz; unpack it first"},
        {"\x28\xB5\x2F\xFD", "compressed by zstd; unpack it first"},
        {"\x1F\x8B", "compressed twice; unpack it first"},
    }};
    for (const auto& [magic, description] : kinds) {
        if (source.text.starts_with(magic)) source.fail(nullptr, std::string("the file is ") + description);
    }
}

}  // namespace

void append_decoded(std::string& text, char32_t code) {
    constexpr char32_t full_width_offset = 0xFEE0;
    if (code > 0xFF00 && code < 0xFF5F) code -= full_width_offset;
    if (code < 0x80) return text.push_back(static_cast<char>(code));
    for (const LookAlikes& range : look_alikes) {
        if (code < range.first || code > range.last) continue;
        text += range.ascii;
        return;
    }
    append_utf8(text, code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0xFFFD : code);
}

std::optional<char32_t> joined_surrogates(char32_t high, char32_t low) {
    if (high >> 10 != 0xD800 >> 10 || low >> 10 != 0xDC00 >> 10) return std::nullopt;
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

std::optional<std::string> decode_text(Source& source) {
    refuse_known_binary(source);
    std::string_view bytes = source.text;
    if (is_decoded(bytes)) return std::nullopt;
    const CodeUnit unit = detect_code_unit(bytes);
    source.require_memory(bytes.size(), 2);
    Decoded decoded(bytes.size() / unit.bytes);
    while (bytes.size() >= unit.bytes) {
        source.tick(bytes.data());
        char32_t code = unit.bytes == 1 ? take_utf8_or_legacy(bytes) : take_unit(bytes, unit);
        if (code == 0) source.fail(nullptr, "the file is not text, and not in a binary format that is read");
        if (std::string_view rest = bytes; unit.bytes == 2 && rest.size() >= 2) {
            if (const std::optional<char32_t> pair = joined_surrogates(code, take_unit(rest, unit))) {
                code = *pair;
                bytes = rest;
            }
        }
        decoded.add(code);
    }
    if (!bytes.empty()) source.fail(nullptr, "the file is cut off inside a character");
    if (decoded.may_group_thousands()) {
        source.note("narrow", nullptr,
                    "read no-break spaces between digits as ordinary ones; they may group thousands");
    }
    return decoded.take();
}

}  // namespace smith::detail
