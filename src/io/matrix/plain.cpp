// The plain format at memory speed. Rows are parsed side by side, straight into the matrix. In a row, a bit mask
// marks where the tokens of 64 bytes start, so that no token waits for the one before it, and a token of up to
// eight characters is converted inside one word with no branch on its length or sign.
#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "io/matrix/readers.hpp"
#include "io/source/digits.hpp"
#include "io/source/limits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"
#include "runtime/pages.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t block_bytes = 64;

/// Bit i is set unless block[i] is a space.
std::uint64_t filled_mask(const char* block) {
    std::array<char, block_bytes> filled;
    for (std::size_t i = 0; i < block_bytes; ++i) filled[i] = static_cast<char>(block[i] != ' ' && block[i] != '\t');
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < block_bytes; i += 8) mask |= (load_eight(&filled[i]) * 0x0102040810204080 >> 56) << i;
    return mask;
}

/// Converts the first `length` bytes of a word, 1 to 8. Sets bits of `faults` unless they spell an integer.
std::int64_t convert_short(std::uint64_t word, unsigned length, std::uint64_t& faults) {
    const std::uint64_t negative = static_cast<std::uint64_t>((word & 0xFF) == '-') & (length > 1 ? 1 : 0);
    const std::uint64_t values = digit_values(word + negative * ('0' - '-')) << (64 - 8 * length);
    faults |= values | (values + 6 * each_byte);  // a digit leaves the upper half of its byte clear in both
    return static_cast<std::int64_t>((join_digits(values) ^ -negative) + negative);
}

bool convert_long(std::string_view rest, Integer& entry) {
    const bool negative = take_prefix(rest, "-");
    const std::string_view digits = take_digits(rest);
    if (digits.empty() || digits.size() > limits::digits) return false;
    if (!rest.empty() && rest.front() != ' ' && rest.front() != '\t') return false;
    set_from_digits(entry, digits, negative);
    return true;
}

}  // namespace

bool parse_clean_row(std::string_view line, std::span<Integer> row) {
    Integer* entry = row.data();
    std::size_t count = 0;
    std::uint64_t faults = 0;
    std::uint64_t inside_token = 0;
    std::array<char, block_bytes + 8> padded;
    for (std::size_t offset = 0; offset < line.size(); offset += block_bytes) {
        const char* block = line.data() + offset;
        if (line.size() - offset < padded.size()) {
            padded.fill(' ');
            block = static_cast<char*>(std::memcpy(padded.data(), block, line.size() - offset));
        }
        const std::uint64_t filled = filled_mask(block);
        std::uint64_t starts = filled & ~(filled << 1 | inside_token);
        inside_token = filled >> 63;
        for (; starts != 0; starts &= starts - 1, ++entry) {
            if (count++ == row.size()) return false;
            const auto start = static_cast<std::size_t>(std::countr_zero(starts));
            const std::uint64_t word = load_eight(block + start);
            const auto length = static_cast<unsigned>(std::countr_one(filled >> start));
            if (length <= 8 && start + length < block_bytes) [[likely]] {
                *raw(*entry) = convert_short(word, length, faults);
            } else if (!convert_long(line.substr(offset + start), *entry)) {
                return false;
            }
        }
    }
    return count == row.size() && (faults & 0xF0 * each_byte) == 0;
}

namespace {

/// The lines that are not blank, trimmed; or none, if there are more than `most`.
std::vector<std::string_view> filled_lines(std::string_view text, std::size_t most, Context& context) {
    constexpr std::size_t part_bytes = std::size_t{1} << 18;
    constexpr double nanoseconds_per_byte = 0.1;
    // Each part takes the lines that start in it.
    std::vector<std::vector<std::string_view>> parts(ceil_div(text.size(), part_bytes));
    std::atomic<std::size_t> count = 0;
    parallel_for(context, parts.size(), nanoseconds_per_byte * part_bytes, [&](std::size_t part) {
        const std::size_t end = std::min(text.size(), (part + 1) * part_bytes);
        const std::size_t before = part == 0 ? 0 : text.substr(0, end).find('\n', part * part_bytes - 1);
        if (before == std::string_view::npos || count > most) return;
        for (std::string_view rest = text.substr(part == 0 ? 0 : before + 1); text.size() - rest.size() < end;) {
            if (const std::string_view line = trimmed(take_line(rest)); !line.empty()) parts[part].push_back(line);
        }
        count += parts[part].size();
    });
    std::vector<std::string_view> lines;
    if (count > most) return lines;
    lines.reserve(count);
    for (const auto& part : parts) lines.insert(lines.end(), part.begin(), part.end());
    return lines;
}

}  // namespace

Matrix room_for_entries(std::size_t rows, std::size_t cols, Context& context) {
    std::vector<Integer> entries;
    resize_in_pieces(
        entries, rows * cols,
        [&](std::size_t count, double nanoseconds, const auto& body) {
            parallel_for(context, count, nanoseconds, body);
        },
        [&] { context.poll(); });
    return {rows, cols, std::move(entries)};
}

std::optional<Matrix> read_clean_plain(Source& source) {
    std::string_view rest = source.text;
    std::array<Integer, 2> size;
    if (!parse_clean_row(trimmed(take_line(rest)), size)) return std::nullopt;
    if (size[0] < 1 || size[1] < 1 || size[0] * size[1] > rest.size() / 2 + 1) return std::nullopt;
    const auto rows = static_cast<std::size_t>(*raw(size[0]));
    const auto cols = static_cast<std::size_t>(*raw(size[1]));
    if (cols == 2 && !source.format) return std::nullopt;  // might be a table, which deserves a note
    source.require_memory(rows, cols * sizeof(Integer) + 3 * sizeof(std::string_view) + rest.size() / rows);

    const double nanoseconds_per_row = static_cast<double>(rest.size()) / static_cast<double>(rows);
    const std::vector<std::string_view> lines = filled_lines(rest, rows, source.context);
    if (lines.size() != rows) return std::nullopt;

    Matrix a = room_for_entries(rows, cols, source.context);
    std::atomic<bool> is_clean = true;
    parallel_for(source.context, rows, nanoseconds_per_row, [&](std::size_t i) {
        if (is_clean && !parse_clean_row(lines[i], a.row(i))) is_clean = false;
    });
    if (!is_clean) return std::nullopt;
    return a;
}

}  // namespace smith::detail
