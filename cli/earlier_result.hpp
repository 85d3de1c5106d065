// Telling the files of an earlier result from a user's own files of the same names.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "folder.hpp"

namespace smith::cli {

/// A file of the folder that has the name of a result's matrix in this format, but is not recognisably one.
/// A result is a column S of factors that divide each other, with M, U and T or with multipliers, in shapes that fit.
std::optional<std::string> stranger_in(const std::filesystem::path& folder, Format format, ResultKind kind);

}  // namespace smith::cli
