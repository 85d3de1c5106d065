#include "job.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <span>
#include <string_view>
#include <system_error>

#include "smith/error.hpp"

namespace smith::cli {
namespace {

constexpr std::array<std::string_view, 13> file_keys = {
    "SOURCE", "TARGET",        "F",     "--moduli", "--preimages", "--members", "FILE", "A",
    "B",      "--coordinates", "--map", "--target", "--relative"};

/// These steer reading, writing and resources. The seed and the method count by their values, given or not.
constexpr std::array<std::string_view, 14> keys_outside_job = {
    "--format", "--pick",  "--output",  "--to",         "--json",       "--list",
    "--stats",  "--quiet", "--threads", "--max-memory", "--checkpoint", "--checkpoint-every",
    "--seed",   "--method"};

bool is_among(std::span<const std::string_view> keys, std::string_view key) {
    return std::ranges::find(keys, key) != keys.end();
}

}  // namespace

std::vector<std::string> input_paths(const Request& request) {
    std::vector<std::string> paths;
    for (const auto& [key, values] : request.values) {
        if (is_among(file_keys, key)) paths.insert(paths.end(), values.begin(), values.end());
    }
    return paths;
}

bool reads_whole_matrices(const Request& request) {
    const std::string_view name = request.command->name;
    return name != "sandpile" && name != "abelianize" && !request.values.contains("--facets") &&
           !request.values.contains("--cubical") && !request.values.contains("--relative") &&
           !request.values.contains("--each");
}

detail::Hash hash_of_file(const std::string& path) {
    std::error_code error;
    if (path == "-" || std::filesystem::is_other(path, error)) return {};
    std::ifstream file(path, std::ios::binary);
    std::vector<char> buffer(std::size_t{1} << 16);
    detail::Hasher hasher;
    while (file.read(buffer.data(), std::ssize(buffer)).gcount() > 0) {
        hasher.add(std::as_bytes(std::span(buffer).first(static_cast<std::size_t>(file.gcount()))));
    }
    // A mistyped name must not claim the folder.
    if (!file.eof()) throw InputError(path + ": " + std::generic_category().message(errno));
    return hasher.hash();
}

std::string job_text(const Request& request, const Options& options, const std::vector<detail::Hash>& inputs) {
    std::string text = request.command->name + (" " + std::to_string(options.seed));
    if (options.method == Method::bls) text += " bls";
    for (const auto& [key, values] : request.values) {
        if (is_among(keys_outside_job, key)) continue;
        text += '\n' + key;
        for (const std::string& value : values) text += ' ' + (is_among(file_keys, key) ? "file" : value);
    }
    for (const detail::Hash& input : inputs) text += '\n' + input.text();
    return text;
}

}  // namespace smith::cli
