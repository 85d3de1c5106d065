#include "io/matrix/own_rows.hpp"

#include <sys/stat.h>

#include <array>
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

/// A file that can be read twice. The first rank copies a pipe to a temporary one.
class Rereadable {
public:
    Rereadable(const std::string& path, Source& source) : path_(path) {
        Ranks& ranks = *source.context.options().ranks;
        struct stat status {};
        if (ranks.is_first() && path != "-" && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode)) {
            size_ = static_cast<std::size_t>(status.st_size);
        } else if (ranks.is_first()) {
            copy(source);
        }
        size_ = ranks.from_first(size_);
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

}  // namespace

std::optional<OwnRows> room_for_own_rows(std::size_t rows, std::size_t cols, const Source& source) {
    constexpr std::size_t thin = 5;
    if (std::min(rows, cols) <= thin || rows * cols < source.context.tuning.least_divided_entries) return std::nullopt;
    const Division division(rows, source.context.options().ranks);
    source.require_memory(ceil_div(rows, division.holders()), cols * sizeof(Integer));
    return OwnRows{Matrix(division.held(), cols), division};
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
    source.require_memory(ceil_div(rows, division.holders()), cols * sizeof(Integer) + file.size / rows / 2);

    struct Line {
        std::string_view text;
        std::size_t place, number;
    };
    std::size_t row = 0;
    std::size_t number = 1;
    for (bool has_more = true; has_more;) {
        file.buffer.erase(0, file.buffer.size() - rest.size());
        has_more = file.stream.append(file.buffer, file.piece_bytes());
        if (!has_more) file.buffer += '\n';
        const std::size_t whole_lines = file.buffer.rfind('\n') + 1;
        std::vector<Line> lines;
        std::size_t first_fault = SIZE_MAX;
        for (rest = std::string_view(file.buffer).substr(0, whole_lines); !rest.empty() && first_fault == SIZE_MAX;) {
            const std::string_view line = trimmed(take_line(rest));
            if (++number; line.empty()) continue;
            if (row == rows) first_fault = number;
            if (row < rows && division.holds(row)) lines.push_back({line, division.place(row), number});
            ++row;
        }
        rest = std::string_view(file.buffer).substr(whole_lines);
        std::vector<std::size_t> faults(lines.size(), SIZE_MAX);
        parallel_for(source.context, lines.size(), static_cast<double>(file.size) / static_cast<double>(rows),
                     [&](std::size_t k) {
                         if (!parse_clean_row(lines[k].text, result->own.row(lines[k].place)))
                             faults[k] = lines[k].number;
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
    if (options.ranks == nullptr || reading.pick || (format != Format::plain && format != Format::npy))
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
        source.fail(nullptr, file.obstacle + ", so the ranks cannot divide it; and " + error.what());
    }
}

}  // namespace smith::detail
