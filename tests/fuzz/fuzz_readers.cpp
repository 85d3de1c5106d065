// Feeds arbitrary bytes to the reader that SMITH_FUZZ_FORMAT names, or to detection. "programs" is detection seeded
// with what real programs print; for "xlsx" and "npz" the bytes are packed first, past the checksum. Besides the
// sanitizers' checks: a refusal is a printable message, a matrix survives being written and read, and a comment changes
// nothing. objects.cpp has the targets that read no matrix, and polynomials.hpp that of polynomials.
#include <sys/mman.h>
#include <unistd.h>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <numeric>
#include <sstream>

#include "fuzz/objects.hpp"
#include "fuzz/polynomials.hpp"
#include "io/archives.hpp"
#include "io/printed.hpp"
#include "io/samples.hpp"
#include "io/source/text.hpp"
#include "smith/each.hpp"
#include "smith/error.hpp"
#include "smith/io.hpp"
#include "smith/topology.hpp"

namespace {

using namespace smith;
using namespace std::string_view_literals;

std::string_view target = "auto";
std::optional<Format> fuzzed_format;
/// Parts the arrays of an .npz.
constexpr std::string_view between_arrays = "@@";

void require_property(bool holds, const char* property) {
    if (holds) return;
    std::cerr << "violated: " << property << '\n';
    std::abort();
}

Options fuzzing_options() {
    Options options;
    options.threads = 1;
    options.max_memory = 2'000'000;
    return options;
}

/// Calls read(reading), which may refuse.
template <class Read>
void check_messages(ReadOptions reading, Read read) {
    const auto check_message = [](const std::string& text) { require_property(printable(text) == text, "printable"); };
    reading.on_note = check_message;
    try {
        read(reading);
    } catch (const InputError& error) {
        check_message(error.what());
    } catch (const ResourceError& error) {
        check_message(error.what());
    }
}

std::optional<AnyMatrix> read_or_refuse(std::string_view bytes, ReadOptions given) {
    std::optional<AnyMatrix> result;
    check_messages(std::move(given),
                   [&](const ReadOptions& reading) { result = parse_matrix(bytes, reading, fuzzing_options()); });
    return result;
}

std::string npz_file(std::string_view arrays) {
    std::vector<testing::ZipMember> members;
    while (!arrays.empty()) {
        const std::string_view name = detail::take_until(arrays, between_arrays);
        members.emplace_back(name, detail::take_until(arrays, between_arrays));
    }
    return testing::zip_file(members);
}

/// False if the target has no seeds of its own.
template <class Write>
bool write_own_seeds(Write write) {
    if (target == "xlsx") {
        for (const char* rows : testing::sheets_of_one_matrix) write(rows);
    } else if (target == "npz") {
        for (const std::vector<testing::ZipMember>& members : testing::sparse_archives()) {
            std::string arrays;
            for (const auto& [name, bytes] : members)
                arrays.append(name).append(between_arrays).append(bytes).append(between_arrays);
            write(arrays);
        }
    } else if (target == "programs") {
        for (const char* text : testing::printed) write(text);
        for (const testing::Several& several : testing::files_of_two) write(several.text);
    } else if (target == "polynomials") {
        testing::write_polynomial_seeds(write);
    } else if (testing::is_object_target(target)) {
        testing::write_object_seeds(target, write);
    } else {
        return false;
    }
    return true;
}

void write_seeds(const std::string& folder) {
    int count = 0;
    const auto write = [&](std::string_view bytes) { std::ofstream(folder + "/" + std::to_string(++count)) << bytes; };
    if (write_own_seeds(write)) return;
    write(testing::zip_file({{"A.npy", testing::npy_file("|i1", "1, 1", "\7")}}));
    for (const char* text : testing::spellings) write(text);
    for (const testing::Reading& reading : testing::readings) write(reading.text);
    for (const testing::Refusal& refusal : testing::refusals) write(refusal.text);
    write("\x93NUMPY\1\0\x3A\0{'descr': '<i2', 'fortran_order': False, 'shape': (1, 2)}\n\1\0\2\0"sv);
    write("\x93NUMPY\2\0\x37\0\0\0{'descr': '>f4', 'fortran_order': True, 'shape': (1,)}\n\x40\0\0\0"sv);
    write("\xFF\xFE[\0\x12\x22\x31\0]\0\r\0\n\0"sv);
    write("\x1F\x8B\x08\0\0\0\0\0\2\3\x33\x07\0\x02\x4A\0\x6A\1\0\0\0"sv);
    write("1 9\n1234567 -1234567 12345678 -12345678 123456789 1234567890123456789 -4611686018427387904 0 -0\n");
}

/// That reader takes only a path.
void read_many(std::string_view bytes) {
    const int file = memfd_create("matrices", 0);
    require_property(write(file, bytes.data(), bytes.size()) == std::ssize(bytes), "a scratch file");
    check_messages({}, [&](const ReadOptions& reading) {
        read_matrices(
            "/dev/fd/" + std::to_string(file), [](std::span<const AnyMatrix>) {}, reading, fuzzing_options());
    });
    close(file);
}

}  // namespace

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer fixes the signature
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
    if (const char* name = std::getenv("SMITH_FUZZ_FORMAT")) target = name;
    if (!detail::is_one_of(target, {"auto", "programs", "xlsx", "npz", "each", "polynomials"}) &&
        !testing::is_object_target(target)) {
        fuzzed_format = format_from_name(target);
    }
    if (const char* folder = std::getenv("SMITH_FUZZ_SEEDS")) write_seeds(folder);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string input(reinterpret_cast<const char*>(data), size);
    const std::string packed = target == "xlsx" ? testing::xlsx_file(input) : target == "npz" ? npz_file(input) : "";
    // The fuzzer's own buffer has no terminator, so a read past its end is seen.
    const std::string_view bytes =
        packed.empty() ? std::string_view(reinterpret_cast<const char*>(data), size) : packed;
    if (testing::is_object_target(target)) {
        check_messages({}, [&](const ReadOptions& reading) {
            require_property(testing::reads_sound_object(target, bytes, reading, fuzzing_options()), "a sound object");
        });
        return 0;
    }
    if (target == "polynomials") {
        for (const char* ring : testing::fuzzed_rings) {
            check_messages({}, [&](const ReadOptions& reading) {
                require_property(
                    testing::reads_sound_polynomials(bytes, PolynomialRing(ring), reading, fuzzing_options()),
                    "sound polynomials");
            });
        }
        return 0;
    }
    if (target == "each") {
        read_many(bytes);
        return 0;
    }
    if (target == "npy" || target == "npz") {
        check_messages({}, [&](const ReadOptions& reading) {
            const CubicalComplex cubes = parse_cubes(bytes, reading, fuzzing_options());
            const std::size_t places =
                std::reduce(cubes.shape.begin(), cubes.shape.end(), std::size_t{1}, std::multiplies());
            require_property(cubes.is_filled.size() == places, "a place for each cube");
        });
    }
    const std::optional<AnyMatrix> result = read_or_refuse(bytes, {fuzzed_format});
    if (!result) read_or_refuse(bytes, {.format = fuzzed_format, .pick = "2", .column_length = 3});
    const Matrix* a = result ? std::get_if<Matrix>(&*result) : nullptr;
    if (a == nullptr || a->entries().empty() || a->entries().size() > 1000) return 0;

    const auto format = static_cast<Format>(size % format_names().size());
    if (is_writable(format)) {
        std::ostringstream text;
        write_matrix(text, *a, format, fuzzing_options());
        const AnyMatrix expected = format == Format::sms ? AnyMatrix(SparseMatrix(*a)) : AnyMatrix(*a);
        require_property(read_or_refuse(text.str(), {format}) == expected, "round trip");
    }
    if (bytes.find('\0') == std::string_view::npos && bytes.front() >= '0' && bytes.front() <= '9') {
        require_property(read_or_refuse("#\n" + std::string(bytes), {fuzzed_format}) == result, "the fast path agrees");
    }
    return 0;
}
