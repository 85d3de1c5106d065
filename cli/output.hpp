// Output that appears whole or not at all. A file is written with no name, so that however the process ends, the
// system takes it back; it gets its name only once it is complete.
#pragma once

#include <array>
#include <filesystem>
#include <ostream>
#include <streambuf>
#include <string>

#include "smith/error.hpp"

namespace smith::cli {

namespace fs = std::filesystem;

class ClosedPipe : public ResourceError {
public:
    ClosedPipe() : ResourceError("the pipe is closed") {}
};

/// Throws ResourceError with the cause in errno.
[[noreturn]] void fail_to_write(const std::string& name);
/// Throws ResourceError unless files can be made in the folder, which `name` stands for in the message.
void require_writable(const fs::path& folder, const std::string& name);
/// Waits until the names in a folder are on the disk. A failure is one to write `name`.
void make_names_durable(const fs::path& folder, const std::string& name);
/// The same once the result has its name, when a failure can only be a warning.
void make_arrival_durable(const fs::path& folder, const std::string& name);

/// A stream that throws ResourceError when a write fails.
class OutputFile : private std::streambuf {
public:
    /// Standard output.
    OutputFile();
    /// A file to be published at `target`; a device or a pipe is written directly.
    explicit OutputFile(const fs::path& target);
    /// A file on the file system of `folder`, to be placed later.
    OutputFile(const fs::path& folder, std::string name);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile() override;

    std::ostream& stream() { return stream_; }
    /// Takes back a line feed that was just written, so that the line can go on.
    void continue_line();
    void flush();
    /// Waits for the disk, as is due before the file replaces another.
    void make_durable();
    /// Gives the flushed file a name that is not in use.
    void place(const fs::path& path);
    /// Flushes, and puts the file at its target if it has one.
    void publish();

private:
    void open_unnamed(const fs::path& folder);
    void write_out(const char* data, std::size_t size);
    int_type overflow(int_type c) override;
    std::streamsize xsputn(const char* data, std::streamsize size) override;

    std::string name_ = "standard output";
    fs::path target_;
    int file_;
    std::array<char, 1 << 14> buffer_;
    std::ostream stream_{this};
};

}  // namespace smith::cli
