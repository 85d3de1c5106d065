// Many matrices from one file. The calling thread finds where each ends, and all threads read them.
#include <charconv>

#include "backend/parallel.hpp"
#include "io/matrix/records.hpp"
#include "io/source/arriving.hpp"
#include "io/source/text.hpp"
#include "smith/each.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

/// The text of one matrix, and what there is to say about it.
struct Record {
    std::string_view text;
    std::size_t first_line = 0;
    bool has_two_readings = false;
    bool has_failed = false;
    /// The failure, or else the first note.
    std::string message{};

    /// The message, with its line counted from the start of the file.
    [[nodiscard]] std::string placed_message() const {
        std::string_view rest = message;
        std::size_t line = 1;
        if (const auto found = take_pattern(rest, "line #: "))
            std::from_chars((*found)[0].data(), end_of((*found)[0]), line);
        return "line " + std::to_string(first_line + line - 1) + ": " + std::string(rest);
    }
};

Convention find_convention(ArrivingLines& lines, std::optional<Format> format) {
    ConventionFinder finder(format);
    for (std::size_t seen = 0; lines.read_more(); seen = lines.text().size()) {
        for (std::string_view rest = lines.text().substr(seen); !rest.empty();) {
            if (const std::optional<Convention> found = finder.add_line(take_line(rest))) return *found;
        }
    }
    return finder.conclude();
}

class ManyReader {
public:
    ManyReader(Source& source, const ReadOptions& reading, Convention convention)
        : source_(source), reading_(reading), convention_(convention), ends_(convention) {}

    /// The records that end in the text, which starts where the last call's records were done().
    std::vector<Record> split(std::string_view text) {
        std::vector<Record> records;
        seen_ -= std::exchange(done_, 0);
        for (std::string_view rest = text.substr(seen_); !rest.empty();) {
            const RecordEnds::Line kind = ends_.classify(take_line(rest));
            ++lines_;
            if (kind == RecordEnds::Line::inside) continue;
            const std::size_t end = text.size() - rest.size();
            if (kind == RecordEnds::Line::last) records.push_back({text.substr(done_, end - done_), first_line_});
            done_ = end;
            first_line_ = lines_ + 1;
        }
        seen_ = text.size();
        return records;
    }
    [[nodiscard]] std::size_t done() const { return done_; }

    /// The matrices before the first record that fails.
    std::vector<AnyMatrix> read(std::vector<Record>& records) {
        // A longer record is read with polls, and with all threads.
        constexpr std::size_t longest_shared = std::size_t{1} << 20;
        Context& context = source_.context;
        const Phase phase(context, "reading");
        source_.require_memory(done_, sizeof(Integer));
        const Options alone{.threads = 1, .max_memory = context.options().max_memory};
        std::vector<AnyMatrix> matrices(records.size());
        const double nanoseconds = 10 * static_cast<double>(done_) / static_cast<double>(records.size());
        parallel_ranges(context, records.size(), nanoseconds, [&](std::size_t begin, std::size_t end) {
            BareIntegers scratch;
            for (std::size_t i = begin; i < end; ++i) {
                if (records[i].text.size() <= longest_shared) matrices[i] = read_record(records[i], scratch, alone);
            }
        });
        for (std::size_t i = 0; i < matrices.size(); ++i) {
            if (records[i].text.size() > longest_shared) {
                matrices[i] = read_in_format(records[i], usual_format(), context.options());
            }
            if (records[i].has_failed) {
                matrices.resize(i);
            } else {
                pass_on_notes(records[i]);
            }
        }
        return matrices;
    }

private:
    AnyMatrix read_record(Record& record, BareIntegers& bare, const Options& options) const {
        bare.clear();
        if (!reading_.format && bare.add_lists(record.text)) return bare.take_table();
        std::string_view text = record.text;
        while (text.starts_with('#')) take_line(text);
        bare.clear();
        if (!bare.add_lines(text) || bare.lines == 0) return read_in_format(record, usual_format(), options);
        const std::optional<Format> format = usual_format();
        const bool is_table =
            convention_ == Convention::tables && format.value_or(Format::table) == Format::table && bare.is_table;
        const bool is_plain = !is_table && format.value_or(Format::plain) == Format::plain && bare.fits_plain();
        record.has_two_readings = !reading_.format && bare.fits_plain() && bare.is_table;
        // A comment is left to the general readers, which look into it, and so is a block that breaks the convention.
        if (text.size() != record.text.size() || (!is_table && !is_plain)) {
            return read_in_format(record, is_table ? Format::table : format, options);
        }
        return is_table ? bare.take_table() : bare.take_plain();
    }

    [[nodiscard]] std::optional<Format> usual_format() const {
        return convention_ == Convention::plain_lines ? Format::plain : reading_.format;
    }

    static AnyMatrix read_in_format(Record& record, std::optional<Format> format, const Options& options) {
        const auto keep_first = [&](const std::string& note) {
            if (record.message.empty()) record.message = note;
        };
        try {
            return parse_matrix(record.text, {format, keep_first}, options);
        } catch (const InputError& error) {
            record.has_failed = true;
            record.message = error.what();
            return {};
        }
    }

    /// One of each of the two kinds, as a million matrices could have a million.
    void pass_on_notes(Record& record) {
        if (!record.message.empty()) source_.note("record", nullptr, record.placed_message());
        if (record.has_two_readings && !std::exchange(has_noted_convention_, true)) {
            record.message = convention_ == Convention::tables
                                 ? "read as a table like the others, though the first two numbers could be a size"
                                 : "read the first two numbers of each matrix as its size; the format table keeps them";
            source_.note("convention", nullptr, record.placed_message());
        }
        for (const std::string& note : std::exchange(source_.notes, {})) {
            if (reading_.on_note) source_.context.call_back([&] { reading_.on_note(note); });
        }
    }

    Source& source_;
    const ReadOptions& reading_;
    Convention convention_;
    RecordEnds ends_;
    /// How much of the text has been classified, and how much belongs to records that have ended.
    std::size_t seen_ = 0;
    std::size_t done_ = 0;
    std::size_t lines_ = 0;
    std::size_t first_line_ = 1;
    bool has_noted_convention_ = false;
};

}  // namespace
}  // namespace detail

void read_matrices(const std::string& path, const std::function<void(std::span<const AnyMatrix>)>& on_batch,
                   const ReadOptions& reading, const Options& options) {
    detail::Context context(options);
    detail::Source source(path == "-" ? "standard input" : path, reading, context);
    if (reading.pick) source.fail(nullptr, "one matrix cannot be picked when each is to be read");
    detail::ArrivingLines lines(path, source);
    detail::ManyReader reader(source, reading, detail::find_convention(lines, reading.format));
    do {
        std::vector<detail::Record> records = reader.split(lines.text());
        if (!records.empty()) {
            const std::vector<AnyMatrix> matrices = reader.read(records);
            if (!matrices.empty()) context.call_back([&] { on_batch(matrices); });
            if (matrices.size() != records.size()) source.fail(nullptr, records[matrices.size()].placed_message());
        }
        lines.drop(reader.done());
    } while (lines.read_more());
}

}  // namespace smith
