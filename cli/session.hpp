#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "base/hash.hpp"
#include "cluster/input.hpp"
#include "json.hpp"
#include "memory_watch.hpp"
#include "output.hpp"
#include "smith/checkpoint.hpp"
#include "smith/io.hpp"
#include "smith/ring.hpp"
#include "stats.hpp"

namespace smith::cli {

const std::vector<Parameter>& common_options();

/// One run of a command: its arguments, the library's options, its input and its output.
class Session {
public:
    /// On any rank but the first, nothing is written.
    Session(const Request& request, bool is_first);
    /// Takes the options that the ranks have agreed on.
    void share(const Options& shared) { options_ = shared; }
    [[nodiscard]] bool is_first() const { return is_first_; }

    [[nodiscard]] bool has(const std::string& key) const { return request_.values.contains(key); }
    [[nodiscard]] const std::vector<std::string>& values(const std::string& key) const {
        return request_.values.at(key);
    }
    [[nodiscard]] const std::string& value(const std::string& key) const { return values(key).back(); }
    /// Throws InputError unless the value is a whole number from low to high.
    [[nodiscard]] std::uint64_t number(const std::string& key, std::uint64_t low, std::uint64_t high) const;

    /// That of --modulus. Throws InputError unless it is a whole number of at least 2.
    [[nodiscard]] std::optional<Integer> modulus() const;
    [[nodiscard]] Ring ring() const;

    [[nodiscard]] const Options& options() const { return options_; }
    /// The format of the matrices written.
    [[nodiscard]] Format output_format() const { return output_format_; }

    /// In the format that --format names. `path` is the argument itself and no copy, as one file may be named twice and
    /// --pick goes by position. A flat list of `column_length` entries is a column.
    AnyMatrix read(const std::string& path, std::optional<std::size_t> column_length = std::nullopt);
    /// What read() would use, for another reader.
    ReadOptions reading_for(const std::string& path);
    /// As read(), but several ranks may divide the matrix as they read it.
    detail::AnyInput read_input(const std::string& path);
    Matrix read_dense(const std::string& path) { return dense(read(path)); }
    /// The matrices of FILE, as they arrive.
    void read_each(const std::function<void(std::span<const AnyMatrix>)>& on_batch);
    [[nodiscard]] Matrix dense(AnyMatrix a) const;
    /// Throws ResourceError if a dense matrix passes --max-memory.
    void require_room(std::size_t rows, std::size_t cols, std::size_t entry_bytes) const;

    /// Sends the answer to the file that --output names, if it does. Fails now rather than after the work.
    void open_output();
    std::ostream& out();
    /// Passes on what has been written. A file still appears only when it is complete.
    void flush();
    /// With --json, the one object of the answer; otherwise null.
    JsonObject* json();
    /// In that format, which is given its sparse form, if it has one, for a sparse matrix.
    void write(std::ostream& stream, const AnyMatrix& a, Format format) const;
    /// Writes the answer's only matrix. The name is its key in JSON.
    void print_alone(const std::string& name, const AnyMatrix& a);
    /// Writes one of the answer's several parts, under its name.
    void print(const std::string& name, const AnyMatrix& a);
    void print(const std::string& name, const Integer& x);
    void print(const std::string& name, const std::function<void(std::ostream&, Format)>& write_in);
    /// A line on standard error, unless --quiet.
    void note(const std::string& text) const;
    /// The same even with --quiet, for what changes the meaning of the answer.
    void warn(const std::string& text) const;

    /// Completes the output. --stats follows when the session ends.
    void finish();

private:
    /// The arguments that name matrices, in the order in which --pick takes them.
    [[nodiscard]] std::vector<const std::string*> inputs() const;
    void prepare_checkpoint();
    /// For --checkpoint, once for each input file. The last one opens the checkpoint in options().
    void add_input(detail::Hash hash);

    const Request& request_;
    bool is_first_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    Options options_;
    std::optional<StatsReport> stats_;
    std::vector<detail::Hash> input_hashes_;
    double checkpoint_interval_ = Checkpoint::default_interval;
    std::optional<Checkpoint> checkpoint_;
    ReadOptions reading_;
    Format output_format_ = Format::plain;
    std::optional<OutputFile> output_;
    std::optional<JsonObject> json_;
    bool has_read_standard_input_ = false;
    std::optional<MemoryWatch> memory_watch_;
};

}  // namespace smith::cli
