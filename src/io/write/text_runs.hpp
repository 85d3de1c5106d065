// Threads turn runs of entries into text, which is written in order.
#pragma once

#include <charconv>
#include <cstring>
#include <ostream>
#include <vector>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"

namespace smith::detail {

/// Room for the digits, the sign and a terminator.
inline std::size_t room_for(const Integer& x) {
    constexpr std::size_t per_limb = 20;
    constexpr std::size_t extra = 4;
    return extra + per_limb * (is_small(x) ? 1 : fmpz_size(raw(x)));
}

/// Returns the end of the digits.
inline char* spell_integer(char* text, const Integer& x) {
    if (is_zero(x)) {
        *text = '0';
        return text + 1;
    }
    if (is_small(x)) return std::to_chars(text, text + room_for(x), *raw(x)).ptr;
    return text + std::strlen(fmpz_get_str(text, 10, raw(x)));
}

/// Writes the text of `count` items, until the stream fails.
///
/// room(i) bounds the length of item i, and is called once for each, in order. spell(begin, end, text) is called on
/// any thread; it puts the items begin to end at `text` and returns where they stop.
template <class Room, class Spell>
void write_runs(std::ostream& out, std::size_t count, Room room, const Spell& spell, Context& context) {
    constexpr std::size_t run_bytes = std::size_t{1} << 16;
    constexpr std::size_t runs_at_once = 32;
    struct Run {
        std::size_t begin = 0;
        std::size_t end = 0;
        std::streamsize length = 0;
        std::vector<char> text;
    };
    std::vector<Run> runs;
    for (std::size_t next = 0; next < count && out;) {
        std::size_t used = 0;
        for (; used < runs_at_once && next < count; ++used) {
            Run& run = used < runs.size() ? runs[used] : runs.emplace_back();
            std::size_t bytes = 0;
            for (run.begin = next; next < count && bytes < run_bytes; ++next) bytes += room(next);
            run.end = next;
            if (run.text.size() < bytes) run.text.resize(bytes);
        }
        parallel_for(context, used, run_bytes, [&](std::size_t i) {
            Run& run = runs[i];
            run.length = spell(run.begin, run.end, run.text.data()) - run.text.data();
        });
        for (std::size_t i = 0; i < used; ++i) out.write(runs[i].text.data(), runs[i].length);
        context.poll(static_cast<double>(next) / static_cast<double>(count));
    }
}

}  // namespace smith::detail
