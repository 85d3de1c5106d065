#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/context.hpp"
#include "smith/io.hpp"

namespace smith::detail {

/// The input being read. Places are pointers into `text`; they become line numbers only in a message.
class Source {
public:
    /// The name may be empty.
    Source(std::string_view name, std::optional<Format> wanted, Context& call);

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
    /// Throws ResourceError unless that many objects of that size fit in memory.
    void require_memory(std::size_t count, std::size_t size) const;

    /// Polls the context now and then; for loops over tokens.
    void tick(const char* at) {
        if (++ticks_ % 1024 == 0)
            context.poll(static_cast<double>(at - text.data()) / static_cast<double>(text.size()));
    }

    std::string_view text;
    std::optional<Format> format;
    Context& context;
    std::vector<std::string> notes;

private:
    [[nodiscard]] std::string place(const char* at) const;

    std::string name_;
    std::vector<std::string_view> noted_kinds_;
    std::size_t ticks_ = 0;
};

/// "3 x 4"
std::string dimensions_text(std::size_t rows, std::size_t cols);

}  // namespace smith::detail
