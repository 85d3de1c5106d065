// Reading a large dense matrix as its file goes by, into the narrowest words that hold it. Of several ranks the first
// reads, all see the bytes, and each keeps its own rows.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <variant>

#include "base/narrow.hpp"
#include "io/source/shared_file.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

/// What one rank has kept of a matrix: in shorts, unless an entry on some rank is too long for them.
struct OwnRows {
    NarrowMatrix own;
    Division rows;
    /// If so, the rows are columns of the file's matrix.
    bool is_transposed = false;

    /// Fills the places [first, last), which follow all earlier ones, by read(place, a row of zeros), on all threads.
    /// It may read a row twice.
    void fill(std::size_t first, std::size_t last, double nanoseconds, const Source& source,
              const std::function<void(std::size_t, std::span<Integer>)>& read);
};

/// As read_matrix, but of a large matrix in the plain format or .npy each rank keeps its own rows alone.
std::variant<AnyMatrix, OwnRows> read_own_rows(const std::string& path, const ReadOptions& reading,
                                               const Options& options);

/// The start of a file that is passing by.
struct PassingFile {
    SharedStream stream;
    std::size_t size;
    std::string buffer{};
    /// Why the reader has given up, if the user can do something about it.
    std::string obstacle{};

    /// How much of it is read at a time: a small part, which still has rows for many threads.
    [[nodiscard]] std::size_t piece_bytes() const { return std::clamp<std::size_t>(size / 64, 1 << 18, 1 << 26); }
};

/// Room for the held rows of a matrix of that shape; empty if it is so small or thin that it is better read whole.
std::optional<OwnRows> room_for_own_rows(std::size_t rows, std::size_t cols, const Source& source);

// These are empty where only the reader of whole files can tell what the file means, or what is wrong with it.
std::optional<OwnRows> read_own_plain(PassingFile& file, Source& source);
std::optional<OwnRows> read_own_npy(PassingFile& file, Source& source);

}  // namespace smith::detail
