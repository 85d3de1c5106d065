// What tells the checkpoint of one command line from that of another.
#pragma once

#include <string>
#include <vector>

#include "arguments.hpp"
#include "base/hash.hpp"
#include "smith/options.hpp"

namespace smith::cli {

/// Every input file of the command line.
std::vector<std::string> input_paths(const Request& request);

/// Whether the command reads each of them as one matrix.
bool reads_whole_matrices(const Request& request);

/// Of the bytes of a regular file. A pipe can be read only once, so all pipes are alike.
detail::Hash hash_of_file(const std::string& path);

/// The command and the options that change what it computes. Folders hold its hash, so the wording must never change.
std::string job_text(const Request& request, const Options& options, const std::vector<detail::Hash>& inputs);

}  // namespace smith::cli
