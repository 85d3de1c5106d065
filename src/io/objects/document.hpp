// What the readers of complexes, graphs and presentations do first and last.
#pragma once

#include <string>
#include <string_view>

#include "io/bytes.hpp"
#include "io/source.hpp"

namespace smith::detail {

/// One input, with the context of the call that reads it.
class Document {
public:
    /// An empty path is for contents in memory. The options must outlive the document.
    Document(const std::string& path, const ReadOptions& reading, const Options& options);

    /// Makes the source's text the whole file, unpacked and decoded. Fails if it holds nothing.
    void load();
    /// The same for the file's bytes, which must outlive the document.
    void open(std::string_view bytes);
    /// Reports the notes, once the read has succeeded.
    void finish();

    Context context;
    Source source;

private:
    std::string path_;
    const ReadOptions& reading_;
    Phase phase_;
    Bytes packed_, unpacked_;
    std::string decoded_;
};

/// Asks for memory as a result grows, each time that it has grown by a quarter.
class Growth {
public:
    explicit Growth(const Source& source) : source_(source) {}

    void add(std::size_t bytes) {
        if ((bytes_ += bytes) <= granted_) return;
        granted_ = bytes_ + bytes_ / 4;
        source_.require_memory(granted_, 1);
    }

private:
    const Source& source_;
    std::size_t bytes_ = 0;
    std::size_t granted_ = 0;
};

/// The bytes that an integer takes.
std::size_t stored_bytes(const Integer& x);

/// Reads a matrix in the format that `reading` names. Errors and notes get the name of the source.
AnyMatrix read_as_matrix(std::string_view bytes, const ReadOptions& reading, Source& source);

}  // namespace smith::detail
