// What the readers of complexes, graphs and presentations do first and last.
#pragma once

#include <string>
#include <string_view>

#include "io/source/bytes.hpp"
#include "io/source/source.hpp"

namespace smith::detail {

/// One input, with the context of the call that reads it.
class Document {
public:
    /// An empty path is for contents in memory. The options must outlive the document.
    Document(const std::string& path, Subject subject, const ReadOptions& reading, const Options& options);

    /// Makes the source's text the whole file, unpacked and decoded. Fails if it holds nothing.
    void load();
    /// The same for the file's bytes, which must outlive the document.
    void open(std::string_view bytes);
    /// Reports the notes, once the read has succeeded.
    void finish();

    Context context;
    Source source;
    /// For a text that a reader makes of the file's, and the source then points to.
    std::string room;

private:
    std::string path_;
    const ReadOptions& reading_;
    Phase phase_;
    Bytes packed_, unpacked_;
    std::string decoded_;
};

/// The bytes that an integer takes.
std::size_t stored_bytes(const Integer& x);

/// Reads a matrix in the format that `reading` names. Errors and notes get the name of the source.
AnyMatrix read_as_matrix(std::string_view bytes, const ReadOptions& reading, Source& source);

}  // namespace smith::detail
