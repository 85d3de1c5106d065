#include "folder.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <tuple>
#include <utility>

#include "earlier_result.hpp"
#include "process.hpp"

namespace smith::cli {
namespace {

constexpr std::array result_matrices{"S", "M", "T", "U", "V", "Uinv", "Vinv"};
constexpr std::array frobenius_matrices{"S", "F", "P"};

bool is_present(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(fs::symlink_status(path, ignored));
}

bool are_one_file(const fs::path& a, const fs::path& b) {
    std::error_code ignored;
    return fs::equivalent(a, b, ignored);
}

bool is_input(const fs::path& file, const fs::path& input) {
    struct stat ours {};
    struct stat theirs {};
    return stat(file.c_str(), &ours) == 0 &&
           (input == "-" ? fstat(STDIN_FILENO, &theirs) : stat(input.c_str(), &theirs)) == 0 &&
           ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

bool exchange_paths([[maybe_unused]] const fs::path& a, [[maybe_unused]] const fs::path& b) {
#if defined(RENAME_EXCHANGE)
    return renameat2(AT_FDCWD, a.c_str(), AT_FDCWD, b.c_str(), RENAME_EXCHANGE) == 0;
#elif defined(RENAME_SWAP)
    return renamex_np(a.c_str(), b.c_str(), RENAME_SWAP) == 0;
#else
    return false;
#endif
}

}  // namespace

std::string result_file_name(const std::string& matrix, Format format) {
    switch (format) {
        case Format::plain:
            return matrix + ".txt";
        case Format::pari:
            return matrix + ".gp";
        case Format::gap:
            return matrix + ".g";
        case Format::maple:
            return matrix + ".mpl";
        case Format::mathematica:
            return matrix + ".wl";
        default:
            return matrix + "." + std::string(format_names()[static_cast<std::size_t>(format)]);
    }
}

bool is_result_file_name(const std::string& file) {
    for (const std::string_view name : format_names()) {
        const auto is_its_file = [&](const char* matrix) {
            return file == result_file_name(matrix, format_from_name(name));
        };
        if (std::ranges::any_of(result_matrices, is_its_file) || std::ranges::any_of(frobenius_matrices, is_its_file))
            return true;
    }
    return false;
}

std::vector<std::string> matrices_in(const fs::path& folder, Format format, ResultKind kind) {
    std::vector<std::string> present;
    using Names = std::span<const char* const>;
    for (const char* matrix : kind == ResultKind::smith ? Names(result_matrices) : Names(frobenius_matrices)) {
        if (is_present(folder / result_file_name(matrix, format))) present.emplace_back(matrix);
    }
    return present;
}

ResultFolder::ResultFolder(const fs::path& path, Format format, const fs::path& input, ResultKind kind)
    : name_(path), format_(format), kind_(kind) {
    std::error_code error;
    path_ = fs::weakly_canonical(fs::absolute(path), error);
    if (error) throw ResourceError("cannot write " + name_ + ": " + error.message());
    if (!path_.has_filename()) path_ = path_.parent_path();
    for (anchor_ = path_; !is_present(anchor_) && anchor_.has_relative_path();) anchor_ = anchor_.parent_path();
    require_writable(anchor_, name_);
    const fs::path read = input == "-" ? "/dev/stdin" : input;
    clear_abandoned_scratch(anchor_, read);
    if (anchor_ == path_) clear_abandoned_scratch(path_.parent_path(), read);
    for (const std::string& matrix : matrices_in(path_, format, kind)) {
        const std::string file = result_file_name(matrix, format);
        if (is_input(path_ / file, input))
            throw InputError("the result would displace its input " + (path / file).string() + "; name another folder");
    }
    std::ignore = earlier_files();
}

std::vector<std::string> ResultFolder::earlier_files() const {
    if (const std::optional<std::string> stranger = stranger_in(path_, format_, kind_)) {
        throw ResourceError((fs::path(name_) / *stranger).string() +
                            " is in the way and is no part of a result; move it or name another folder");
    }
    std::vector<std::string> files = matrices_in(path_, format_, kind_);
    for (std::string& file : files) file = result_file_name(file, format_);
    return files;
}

void ResultFolder::add(const std::string& name, const std::function<void(std::ostream&)>& write) {
    names_.push_back(result_file_name(name, format_));
    OutputFile& file = files_.emplace_back(anchor_, fs::path(name_) / names_.back());
    write(file.stream());
    file.flush();
}

fs::path ResultFolder::stage(const ScratchFolder& scratch) {
    fs::path staged = scratch.staged();
    if (mkdir(staged.c_str(), 0777) != 0) fail_to_write(name_);
    auto name = names_.begin();
    for (OutputFile& file : files_) file.place(staged / *name++);
    make_names_durable(staged, name_);
    return staged;
}

/// One step that no kill can split, for a folder that holds nothing else and that a copy can stand in for.
bool ResultFolder::exchange_whole_folder(std::size_t earlier_count) {
    const auto count = static_cast<std::size_t>(std::distance(fs::directory_iterator(path_), {}));
    struct stat folder {};
    struct stat parent {};
    if (count != earlier_count || count == 0 || are_one_file(path_, ".") || stat(path_.c_str(), &folder) != 0 ||
        stat(path_.parent_path().c_str(), &parent) != 0 || folder.st_dev != parent.st_dev ||
        access(path_.parent_path().c_str(), W_OK) != 0) {
        return false;
    }
    const ScratchFolder scratch(path_.parent_path(), name_);
    const fs::path staged = stage(scratch);
    if (chown(staged.c_str(), folder.st_uid, folder.st_gid) != 0 || chmod(staged.c_str(), folder.st_mode) != 0 ||
        !exchange_paths(staged, path_)) {
        return false;
    }
    make_arrival_durable(path_.parent_path(), name_);
    return true;
}

void ResultFolder::replace_files(const std::vector<std::string>& earlier) {
    ScratchFolder scratch(path_, name_);
    stage(scratch);
    scratch.replace_in_parent(earlier, names_);
    make_arrival_durable(path_, name_);
}

void ResultFolder::publish() {
    const std::vector<std::string> earlier = earlier_files();
    for (OutputFile& file : files_) file.make_durable();
    const Uninterrupted guard;
    if (is_present(path_)) {
        if (!exchange_whole_folder(earlier.size())) replace_files(earlier);
        return;
    }
    const ScratchFolder scratch(anchor_, name_);
    const fs::path staged = stage(scratch);
    std::error_code reported_by_rename;
    fs::create_directories(path_.parent_path(), reported_by_rename);
    if (std::rename(staged.c_str(), path_.c_str()) != 0) fail_to_write(name_);
    for (fs::path folder = path_; folder != anchor_ && folder.has_relative_path();)
        make_arrival_durable(folder = folder.parent_path(), name_);
}

}  // namespace smith::cli
