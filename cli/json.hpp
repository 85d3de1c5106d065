#pragma once

#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "smith/integer.hpp"
#include "smith/io.hpp"

namespace smith::cli {

inline std::string json_string(std::string_view text) {
    std::string result = "\"";
    for (const char c : printable(text)) {
        if (c == '"' || c == '\\') result += '\\';
        result += c;
    }
    return result + '"';
}

/// Writes an array; write(item) writes one of its items.
template <class Items, class Write>
void write_json_array(std::ostream& out, const Items& items, Write write) {
    const char* separator = "";
    out << '[';
    for (const auto& item : items) {
        out << std::exchange(separator, ", ");
        write(item);
    }
    out << ']';
}

inline void write_json_integers(std::ostream& out, std::span<const Integer> values) {
    write_json_array(out, values, [&](const Integer& x) { out << '"' << x << '"'; });
}

/// Writes an object, key by key. Counts are numbers; the integers of an answer are strings, whatever their size.
class JsonObject {
public:
    explicit JsonObject(std::ostream& out) : out_(out) { out << '{'; }

    /// The caller writes the value.
    std::ostream& key(std::string_view name) {
        return out_ << std::exchange(separator_, ", ") << '"' << name << "\": ";
    }

    void count(std::string_view name, std::size_t value) { key(name) << value; }
    void boolean(std::string_view name, bool value) { key(name) << (value ? "true" : "false"); }
    void string(std::string_view name, std::string_view value) { key(name) << json_string(value); }
    void integers(std::string_view name, std::span<const Integer> values) { write_json_integers(key(name), values); }
    void close() { out_ << '}'; }

private:
    std::ostream& out_;
    const char* separator_ = "";
};

}  // namespace smith::cli
