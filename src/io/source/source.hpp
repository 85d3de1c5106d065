#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/source/number.hpp"
#include "runtime/context.hpp"
#include "smith/io.hpp"

namespace smith::detail {

/// A size that the file states apart from its entries.
struct StatedSize {
    std::size_t rows = 0;
    std::size_t cols = 0;
    const char* at = nullptr;
    /// False if the statement may be about another matrix, as in a comment.
    bool is_binding = true;
};

/// What a file is read as.
enum class Subject { matrix, complex, graph, presentation };

/// The input being read. Places are pointers into `text`; they become line numbers only in a message.
class Source {
public:
    /// The name may be empty.
    Source(std::string_view name, const ReadOptions& reading, Context& call);

    /// Makes `contents` the text, and counts lines from its start.
    void open(std::string_view contents) { text = whole_ = contents; }

    /// Throws InputError. `at` is null where no line is at fault.
    [[noreturn]] void fail(const char* at, const std::string& cause) const;
    /// Fails at the last line that holds anything.
    [[noreturn]] void fail_cut_off(const std::string& cause) const;
    /// Records a choice between two readings. Only the first of each `kind`, a literal, is kept.
    void note(std::string_view kind, const char* at, const std::string& choice);

    /// The value of a token; fails if it has none. `at` is needed for a token that does not lie in the text.
    Integer integer(std::string_view token, const char* at = nullptr);
    /// Fails unless low <= value <= high, naming the value `what`.
    std::size_t bounded(const Integer& value, std::size_t low, std::size_t high, std::string_view what,
                        const char* at) const;
    std::size_t dimension(const Integer& value, const char* at) const;
    std::size_t dimension(std::string_view token) { return dimension(integer(token), token.data()); }
    StatedSize size(std::string_view rows, std::string_view cols) {
        return {dimension(rows), dimension(cols), rows.data()};
    }
    /// Fails, or notes if the size is not binding, unless the matrix has it.
    void check_size(const AnyMatrix& a, const StatedSize& size);
    /// Throws ResourceError unless that many objects of that size fit in memory.
    void require_memory(std::size_t count, std::size_t size) const;

    /// Polls the context now and then; for loops over tokens.
    void tick(const char* at) {
        constexpr std::size_t between_polls = 1024;
        if (++ticks_ % between_polls == 0)
            context.poll(static_cast<double>(at - whole_.data()) / static_cast<double>(whole_.size()));
    }

    /// What is being read: the contents, or the part of them that holds the matrix.
    std::string_view text;
    Subject subject = Subject::matrix;
    std::optional<Format> format;
    /// Emptied once it has chosen.
    std::optional<std::string> pick;
    std::optional<std::size_t> column_length;
    std::optional<Integer> modulus;
    Floats floats = Floats::maybe_rounded;
    /// From a title or a comment. It is checked once the matrix is read.
    std::optional<StatedSize> stated_size;
    Context& context;
    std::vector<std::string> notes;

private:
    friend class Excursion;

    [[nodiscard]] std::string place(const char* at) const;

    std::string name_;
    /// What a lack of memory interrupts.
    std::string activity_;
    std::string_view whole_;
    std::string_view line_name_ = "line";
    std::vector<std::string_view> noted_kinds_;
    std::size_t ticks_ = 0;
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

/// While it lives, the source reads a text that was made from a part of the file, with one line for each row.
class Excursion {
public:
    /// Messages name the place `at` and then `part`, either of which may be absent.
    Excursion(Source& source, std::string_view text, const char* at, const std::string& part = "");
    Excursion(const Excursion&) = delete;
    Excursion& operator=(const Excursion&) = delete;
    ~Excursion();

private:
    Source& source_;
    std::string name_;
    std::string_view text_, whole_, line_name_;
    std::optional<StatedSize> stated_size_;
};

/// "3 x 4"
std::string dimensions_text(std::size_t rows, std::size_t cols);

}  // namespace smith::detail
