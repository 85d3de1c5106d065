#include "io/matrix/own_rows.hpp"

#include <sys/stat.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "backend/parallel.hpp"
#include "io/binary/binary.hpp"
#include "io/matrix/readers.hpp"
#include "io/source/text.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

std::optional<std::size_t> regular_size(const std::string& path) {
    struct stat status {};
    if (path == "-" || stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return static_cast<std::size_t>(status.st_size);
}

/// A file that can be read twice. The first rank copies a pipe to a temporary one.
class Rereadable {
public:
    Rereadable(const std::string& path, Source& source) : path_(path) {
        Ranks* ranks = source.context.options().ranks;
        if (ranks == nullptr || ranks->is_first()) {
            if (const std::optional<std::size_t> size = regular_size(path)) {
                size_ = *size;
            } else {
                copy(source);
            }
        }
        if (ranks != nullptr) size_ = ranks->from_first(size_);
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    /// For reading from the start.
    const std::string& path() {
        if (copy_) std::rewind(copy_.get());
        return path_;
    }

private:
    void copy(Source& source) {
        InputStream stream(path_, source);
        copy_.reset(std::tmpfile());
        const auto require = [](bool has_worked) {
            if (!has_worked)
                throw ResourceError("cannot copy the input to a temporary file: " +
                                    std::generic_category().message(errno));
        };
        require(copy_ != nullptr);
        constexpr std::size_t pipe_bytes = 1 << 16;
        for (std::string piece; stream.append_some(piece, pipe_bytes); piece.clear()) {
            require(std::fwrite(piece.data(), 1, piece.size(), copy_.get()) == piece.size());
            size_ += piece.size();
            // No format starts so, and a device of zeros never ends.
            if (size_ == piece.size() && piece.starts_with(std::string_view("\0\0\0\0", 4))) break;
        }
        require(std::fflush(copy_.get()) == 0);
        if (path_ == "-") warn_if_long_and_forwarded(0, size_, *source.context.options().ranks);
        path_ = "/dev/fd/" + std::to_string(fileno(copy_.get()));
    }

    struct Close {
        void operator()(std::FILE* file) const { (void)std::fclose(file); }
    };
    std::string path_;
    std::unique_ptr<std::FILE, Close> copy_;
    std::size_t size_ = 0;
};

/// Moves the entries and leaves zeros, unless one is too long. The word of a long Integer is far above any short.
bool take_shorts(std::span<Integer> row, std::int16_t* shorts) {
    constexpr std::uint64_t largest = INT16_MAX;
    std::uint64_t shifted = 0;
    for (const Integer& x : row) {
        const std::uint64_t word = static_cast<std::uint64_t>(*raw(x)) + largest;
        shifted |= word | (word + 1);
    }
    if (shifted > 2 * largest + 1) return false;
    for (std::size_t j = 0; j < row.size(); ++j) shorts[j] = static_cast<std::int16_t>(std::exchange(*raw(row[j]), 0));
    return true;
}

}  // namespace

std::optional<OwnRows> room_for_own_rows(std::size_t rows, std::size_t cols, const Source& source) {
    constexpr std::size_t thin = 5;
    if (std::min(rows, cols) <= thin || rows * cols < source.context.tuning.least_divided_entries) return std::nullopt;
    const Division division(rows, source.context.options().ranks);
    source.require_memory(ceil_div(rows, division.holders()), cols * sizeof(std::int16_t));
    return OwnRows{Grid<std::int16_t>(division.held(), cols), division};
}

void OwnRows::fill(std::size_t first, std::size_t last, double nanoseconds, const Source& source,
                   const std::function<void(std::size_t, std::span<Integer>)>& read) {
    if (auto* shorts = std::get_if<Grid<std::int16_t>>(&own)) {
        const std::size_t cols = shorts->cols();
        std::atomic<bool> fits = true;
        parallel_ranges(source.context, last - first, nanoseconds, [&](std::size_t begin, std::size_t end) {
            std::vector<Integer> row(cols);
            for (std::size_t i = first + begin; i < first + end && fits; ++i) {
                read(i, row);
                if (!take_shorts(row, shorts->row(i))) fits = false;
            }
        });
        if (rows.all_agree(fits)) return;
        source.require_memory(ceil_div(rows.count(), rows.holders()), cols * sizeof(Integer));
        Matrix integers = room_for_entries(rows.held(), cols, source.context);
        parallel_for(source.context, first, static_cast<double>(cols),
                     [&](std::size_t i) { set_entries(integers.row(i).data(), shorts->row(i), cols); });
        own = std::move(integers);
    }
    parallel_for(source.context, last - first, nanoseconds,
                 [&](std::size_t k) { read(first + k, std::get<Matrix>(own).row(first + k)); });
}

std::optional<OwnRows> read_own_plain(PassingFile& file, Source& source) {
    std::string_view rest = file.buffer;
    std::array<Integer, 2> size;
    if (!parse_clean_row(trimmed(take_line(rest)), size) || size[0] < 1 || size[1] < 1 ||
        size[0] * size[1] > file.size / 2)
        return std::nullopt;
    const std::size_t rows = source.dimension(size[0], nullptr);
    const std::size_t cols = source.dimension(size[1], nullptr);
    std::optional<OwnRows> result = room_for_own_rows(rows, cols, source);
    if (!result) return std::nullopt;
    const Division& division = result->rows;
    // Only entries that are too long for a word take about as much as their text.
    if (constexpr std::size_t word_digits = 20; file.size / rows / cols > word_digits)
        source.require_memory(ceil_div(rows, division.holders()), cols * sizeof(Integer) + file.size / rows / 2);

    struct Line {
        std::string_view text;
        std::size_t number;
    };
    std::size_t row = 0;
    std::size_t number = 1;
    for (bool has_more = true; has_more;) {
        file.buffer.erase(0, file.buffer.size() - rest.size());
        has_more = file.stream.append(file.buffer, file.piece_bytes());
        if (!has_more) file.buffer += '\n';
        const std::size_t whole_lines = file.buffer.rfind('\n') + 1;
        std::vector<Line> lines;
        const std::size_t first = division.place(row);
        std::size_t first_fault = SIZE_MAX;
        for (rest = std::string_view(file.buffer).substr(0, whole_lines); !rest.empty() && first_fault == SIZE_MAX;) {
            const std::string_view line = trimmed(take_line(rest));
            if (++number; line.empty()) continue;
            if (row == rows) first_fault = number;
            if (row < rows && division.holds(row)) lines.push_back({line, number});
            ++row;
        }
        rest = std::string_view(file.buffer).substr(whole_lines);
        std::vector<std::size_t> faults(lines.size(), SIZE_MAX);
        result->fill(first, first + lines.size(), static_cast<double>(file.size) / static_cast<double>(rows), source,
                     [&](std::size_t place, std::span<Integer> entries) {
                         const Line& line = lines[place - first];
                         if (!parse_clean_row(line.text, entries)) faults[place - first] = line.number;
                     });
        for (const std::size_t fault : faults) first_fault = std::min(first_fault, fault);
        if (first_fault = division.joined(first_fault, std::ranges::min); first_fault != SIZE_MAX) {
            file.obstacle = "line " + std::to_string(first_fault) + " is not one of " + std::to_string(rows) +
                            " rows of " + std::to_string(cols) + " integers";
            return std::nullopt;
        }
        source.context.poll(static_cast<double>(row) / static_cast<double>(rows));
    }
    if (row == rows) return result;
    file.obstacle = "it has only " + std::to_string(row) + " of " + std::to_string(rows) + " rows";
    return std::nullopt;
}

std::variant<AnyMatrix, OwnRows> read_own_rows(const std::string& path, const ReadOptions& reading,
                                               const Options& options) {
    const Format format = reading.format.value_or(Format::plain);
    // One process reads a pipe whole, to spare it a copy, and a small file too.
    constexpr std::size_t least_size = 1 << 18;
    const bool passes = options.ranks != nullptr || regular_size(path) >= least_size;
    if (!passes || reading.pick || (format != Format::plain && format != Format::npy))
        return read_matrix(path, reading, options);
    Context context(options);
    const Phase phase(context, "reading");
    Source source(path == "-" ? "standard input" : path, reading, context);
    Rereadable input(path, source);
    PassingFile file{SharedStream(input.path(), source), input.size()};
    file.stream.append(file.buffer, file.piece_bytes());
    const bool is_array = reading.format ? format == Format::npy : is_npy(file.buffer);
    if (std::optional<OwnRows> rows = is_array ? read_own_npy(file, source) : read_own_plain(file, source))
        return *std::move(rows);
    file.buffer = std::string();
    try {
        return read_whole_file(input.path(), source, reading);
    } catch (const ResourceError& error) {
        if (file.obstacle.empty()) throw;
        source.fail(nullptr, file.obstacle + ", so it has to be read whole; and " + error.what());
    }
}

}  // namespace smith::detail
