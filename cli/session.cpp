#include "session.hpp"

#include <unistd.h>

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "api/job_input.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "job.hpp"
#include "reporting.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "smith/each.hpp"
#include "smith/error.hpp"
#include "system/memory.hpp"

namespace smith::cli {
namespace {

/// "512M", "1.5GB" or "2GiB"; a number alone is bytes.
std::size_t parse_memory(const std::string& text) {
    const std::size_t digits = std::min(text.size(), text.find_first_not_of("0123456789."));
    const std::string number = text.substr(0, digits);
    std::string unit;
    for (const char c : text.substr(digits)) {
        if (c != ' ') unit += static_cast<char>(c | 0x20);
    }
    if (unit.ends_with('b')) unit.pop_back();
    const bool is_binary = unit.size() == 2 && unit.back() == 'i';
    const std::size_t power = unit.empty() ? 0 : std::string_view("kmgt").find(unit.front()) + 1;
    const std::size_t unit_length = power == 0 ? 0 : is_binary ? 2 : 1;
    char* end = nullptr;
    const double bytes = std::strtod(number.c_str(), &end) * std::pow(is_binary ? 1024 : 1000, power);
    if (*end != '\0' || unit.size() != unit_length || bytes < 1 || bytes > 1e18) {
        throw InputError("--max-memory takes a size such as 500M, 8G or 2GiB, not '" + text + "'");
    }
    return static_cast<std::size_t>(bytes);
}

double parse_interval(const std::string& text) {
    char* end = nullptr;
    const double seconds = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != '\0' || !(seconds >= 0)) {
        throw InputError("--checkpoint-every takes a number of seconds such as 600 or 0.5, not '" + text + "'");
    }
    return seconds;
}

Method parse_method(const std::string& name) {
    if (name != "auto" && name != "bls") throw InputError("--method is auto or bls, not '" + name + "'");
    return name == "bls" ? Method::bls : Method::automatic;
}

Format parse_output_format(const std::string& name) {
    const Format format = format_from_name(name);
    if (!is_writable(format)) throw InputError(name + " can be read but not written");
    return format;
}

/// In a system's own format, an answer of several parts is statements that paste into it.
struct Assignment {
    std::string_view sign, end;
};

Assignment assignment_in(Format format) {
    if (format == Format::gap || format == Format::magma || format == Format::maple) return {" := ", ";"};
    if (format == Format::pari || format == Format::mathematica || format == Format::sage) return {" = ", ""};
    return {};
}

/// Digits, or digits^digits.
std::optional<Integer> power_in(const std::string& text) {
    constexpr std::size_t most_bits = std::size_t{1} << 24;
    const auto is_digits = [](const std::string& part) {
        return !part.empty() && part.find_first_not_of("0123456789") == std::string::npos;
    };
    const std::size_t caret = text.find('^');
    const std::string base = text.substr(0, caret);
    const std::string exponent = caret == std::string::npos ? "1" : text.substr(caret + 1);
    if (!is_digits(base) || !is_digits(exponent)) return std::nullopt;
    Integer power(base);
    if (exponent == "1") return power;
    if (Integer(exponent) > most_bits / std::max<std::size_t>(fmpz_bits(detail::raw(power)), 1))
        throw InputError("--modulus " + text + " is too long: a power may have 2^24 bits");
    fmpz_pow_ui(detail::raw(power), detail::raw(power), std::stoul(exponent));
    return power;
}

}  // namespace

const std::vector<Parameter>& common_options() {
    static const std::vector<Parameter> options{
        {Parameter::flag, "--json", "Answer in JSON, with integers as strings"},
        {Parameter::option, "--format",
         "Read the input as plain, table, csv, triples, mtx, sms, npy, json,\n"
         "pari, gap, magma, maple, mathematica or sage (default: detect)",
         "NAME", "plain table csv triples mtx sms npy json pari gap magma maple mathematica sage"},
        {Parameter::repeatable, "--pick",
         "Of several matrices or objects in a file, read the one with this name\nor number; give it again for each "
         "further file",
         "NAME"},
        {Parameter::option, "--threads", "Use at most N threads (default: all processors)", "N"},
        {Parameter::option, "--seed", "Seed the random choices (default: 0)", "N"},
        {Parameter::option, "--method", "auto, or bls for the algorithm as published", "NAME", "auto bls"},
        {Parameter::option, "--max-memory", "Refuse work that needs more than this, as 500M or 8G", "SIZE"},
        {Parameter::option, "--checkpoint", "Save progress in this folder; the same command resumes from it", "DIR"},
        {Parameter::option, "--checkpoint-every", "The time between saves (default: 300)", "SECONDS"},
        {Parameter::flag, "--stats", "Report times, the route and the proof on standard error"},
        {Parameter::flag, "-q,--quiet", "Show no progress and no notes"},
    };
    return options;
}

Session::Session(const Request& request, bool is_first) : request_(request), is_first_(is_first) {
    if (has("--threads")) options_.threads = static_cast<int>(number("--threads", 0, std::numeric_limits<int>::max()));
    if (has("--seed")) options_.seed = number("--seed", 0, std::numeric_limits<std::uint64_t>::max());
    if (has("--method")) options_.method = parse_method(value("--method"));
    if (has("--max-memory")) options_.max_memory = parse_memory(value("--max-memory"));
    if (has("--format") && value("--format") != "auto") reading_.format = format_from_name(value("--format"));
    if (has("--to")) {
        output_format_ = parse_output_format(value("--to"));
    } else if (reading_.format && has("KIND")) {  // generate reads nothing, so the format can only be its output's
        output_format_ = parse_output_format(value("--format"));
    }
    if (has("--output") && value("--output").empty()) throw InputError("--output needs a name");
    if (has("--pick") && values("--pick").size() > inputs().size())
        throw InputError("--pick is given more often than there are files");
    reading_.modulus = modulus();
    reading_.on_note = [this](const std::string& text) { note(text); };
    if (is_first && !has("--quiet") && can_show_progress()) {
        options_.on_progress = [this](const Progress& progress) {
            const bool is_answering_on_screen = output_ && !has("--output") && isatty(STDOUT_FILENO) != 0;
            if (!is_answering_on_screen) show_progress(progress, std::chrono::steady_clock::now() - start_);
        };
    }
    if (is_first && has("--stats")) stats_.emplace(options_, has("--json"));
    if (has("--checkpoint-every") && !has("--checkpoint")) throw InputError("--checkpoint-every needs --checkpoint");
    if (has("--checkpoint")) prepare_checkpoint();
    if (!is_first) output_.emplace("/dev/null");
    if (has("--max-memory")) memory_watch_.emplace(options_.max_memory);
}

void Session::prepare_checkpoint() {
    const std::string name = request_.command->name;
    if (name == "generate" || name == "verify") throw InputError(name + " has nothing to save with --checkpoint");
    if (name == "frobenius" || has("--over")) throw InputError("work on polynomials is not saved by --checkpoint");
    if (value("--checkpoint").empty()) throw InputError("--checkpoint needs a name");
    if (has("--checkpoint-every")) checkpoint_interval_ = parse_interval(value("--checkpoint-every"));
    if (reads_whole_matrices(request_)) return;
    // The others start to compute before they have read everything.
    for (const std::string& path : input_paths(request_)) add_input(is_first_ ? hash_of_file(path) : detail::Hash());
}

void Session::add_input(detail::Hash hash) {
    input_hashes_.push_back(hash);
    if (input_hashes_.size() != input_paths(request_).size()) return;
    if (options_.ranks != nullptr) options_.ranks->has_checkpoint = true;
    if (!is_first_) return;
    options_.checkpoint = &checkpoint_.emplace(value("--checkpoint"), job_text(request_, options_, input_hashes_),
                                               checkpoint_interval_, options_);
}

std::uint64_t Session::number(const std::string& key, std::uint64_t low, std::uint64_t high) const {
    const std::string& text = value(key);
    std::uint64_t result = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), result);
    if (error != std::errc() || end != text.data() + text.size() || result < low || result > high) {
        throw InputError(key + " is a whole number from " + std::to_string(low) + " to " + std::to_string(high) +
                         ", not '" + text + "'");
    }
    return result;
}

std::optional<Integer> Session::modulus() const {
    if (!has("--modulus")) return std::nullopt;
    const std::string& text = value("--modulus");
    std::optional<Integer> m = power_in(text);
    if (!m || *m < 2)
        throw InputError("--modulus is a whole number of at least 2, in decimal digits or as 2^20, not '" + text + "'");
    return m;
}

Ring Session::ring() const {
    std::optional<Integer> m = modulus();
    return m ? Ring::modulo(*std::move(m)) : Ring::integers();
}

std::vector<const std::string*> Session::inputs() const {
    std::vector<const std::string*> paths;
    for (const char* key : {"FILE", "A", "B", "SOURCE", "TARGET", "F", "--moduli", "--preimages", "--members",
                            "--coordinates", "--target", "--relative"}) {
        if (!has(key)) continue;
        for (const std::string& path : values(key)) paths.push_back(&path);
    }
    return paths;
}

ReadOptions Session::reading_for(const std::string& path) {
    if (path == "-" && std::exchange(has_read_standard_input_, true)) {
        throw InputError("only one file can be standard input");
    }
    ReadOptions reading = reading_;
    const std::vector<const std::string*> paths = inputs();
    for (std::size_t i = 0; has("--pick") && i < values("--pick").size(); ++i) {
        if (paths[i] == &path && !values("--pick")[i].empty()) reading.pick = values("--pick")[i];
    }
    return reading;
}

detail::AnyInput Session::read_input(const std::string& path) {
    detail::AnyInput a = detail::read_input(path, reading_for(path), options_);
    if (!has("--checkpoint")) return a;
    const auto* divided = std::get_if<detail::Divided>(&a);
    add_input(divided != nullptr ? divided->hash() : detail::hash_of_matrix(std::get<AnyMatrix>(a)));
    return a;
}

AnyMatrix Session::read(const std::string& path, std::optional<std::size_t> column_length) {
    ReadOptions reading = reading_for(path);
    reading.column_length = column_length;
    AnyMatrix a = read_matrix(path, reading, options_);
    if (has("--checkpoint")) add_input(detail::hash_of_matrix(a));
    return a;
}

void Session::read_each(const std::function<void(std::span<const AnyMatrix>)>& on_batch) {
    if (has("--pick")) throw InputError("--each reads every matrix, so it cannot go with --pick");
    bool is_first_batch = true;
    const auto claim_and_pass_on = [&](std::span<const AnyMatrix> batch) {
        // Where a batch ends depends on when its matrices arrive.
        if (!batch.empty() && std::exchange(is_first_batch, false)) detail::claim_input(batch.first(1), options_);
        on_batch(batch);
    };
    read_matrices(value("FILE"), claim_and_pass_on, reading_, options_);
}

void Session::require_room(std::size_t rows, std::size_t cols, std::size_t entry_bytes) const {
    const double bytes = static_cast<double>(rows) * static_cast<double>(cols) * static_cast<double>(entry_bytes);
    if (!has("--max-memory") || bytes <= static_cast<double>(options_.max_memory)) return;
    throw ResourceError("a dense " + std::to_string(rows) + " x " + std::to_string(cols) + " matrix needs " +
                        std::to_string(std::llround(std::ceil(bytes / 1e6))) + " MB of memory, but the limit is " +
                        value("--max-memory"));
}

Matrix Session::dense(AnyMatrix a) const {
    const auto* sparse = std::get_if<SparseMatrix>(&a);
    if (sparse == nullptr) return std::get<Matrix>(std::move(a));
    require_room(sparse->rows(), sparse->cols(), sizeof(Integer));
    return sparse->dense();
}

void Session::open_output() {
    if (is_first_ && has("--output") && value("--output") != "-") output_.emplace(value("--output"));
}

std::ostream& Session::out() {
    write_error("");
    return (output_ ? *output_ : output_.emplace()).stream();
}

void Session::flush() {
    if (output_) output_->flush();
}

JsonObject* Session::json() {
    if (!has("--json")) return nullptr;
    return json_ ? &*json_ : &json_.emplace(out());
}

void Session::write(std::ostream& stream, const AnyMatrix& a, Format format) const {
    if (const auto* whole = std::get_if<Matrix>(&a)) return write_matrix(stream, *whole, format, options_);
    const auto& sparse = std::get<SparseMatrix>(a);
    const double area = static_cast<double>(sparse.rows()) * static_cast<double>(sparse.cols());
    constexpr double many_zeros = 1e8;
    if (format != Format::sms && format != Format::mtx &&
        area > many_zeros + 20 * static_cast<double>(sparse.entries().size())) {
        const std::string result = "this " + detail::shape_text(sparse) + " result";
        const std::string advice = "--to sms or mtx writes only its nonzeros";
        // Nothing on this machine could read it back.
        if (!detail::fits_memory(area * sizeof(Integer), 0)) {
            throw ResourceError(result + " needs more room in full than the machine has memory; " + advice);
        }
        note("nearly all of " + result + " is zero; " + advice);
    }
    write_sparse_matrix(stream, sparse, format, options_);
}

void Session::print_alone(const std::string& name, const AnyMatrix& a) {
    if (has("--json")) return print(name, a);
    write(out(), a, output_format_);
}

void Session::print(const std::string& name, const AnyMatrix& a) {
    print(name, [&](std::ostream& stream, Format format) { write(stream, a, format); });
}

void Session::print(const std::string& name, const std::function<void(std::ostream&, Format)>& write_in) {
    if (JsonObject* object = json()) {
        write_in(object->key(name), Format::json);
        return output_->continue_line();
    }
    const Assignment assignment = assignment_in(output_format_);
    write_in(out() << name << (assignment.sign.empty() ? ":\n" : assignment.sign), output_format_);
    if (assignment.end.empty()) return;
    output_->continue_line();
    out() << assignment.end << '\n';
}

void Session::print(const std::string& name, const Integer& x) {
    const Assignment assignment = assignment_in(output_format_);
    if (JsonObject* object = json()) {
        object->string(name, x.to_string());
    } else {
        out() << name << (assignment.sign.empty() ? ": " : assignment.sign) << x << assignment.end << '\n';
    }
}

void Session::note(const std::string& text) const {
    if (is_first_ && !has("--quiet")) say("note: " + text);
}

void Session::warn(const std::string& text) const {
    if (is_first_) say("warning: " + text);
}

void Session::finish() {
    if (json_) {
        json_->close();
        out() << '\n';
    }
    if (output_) output_->publish();
    write_error("");
    if (stats_) stats_->mark_finished();
}

}  // namespace smith::cli
