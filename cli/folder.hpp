// A result folder: S and the matrices that go with it, in one format. The folder may hold other files too.
#pragma once

#include <functional>
#include <list>
#include <string>
#include <vector>

#include "output.hpp"
#include "scratch.hpp"
#include "smith/io.hpp"

namespace smith::cli {

/// S with multipliers or a massager, or S with F and P. To each, the files of the other are like any other files.
enum class ResultKind { smith, frobenius };

/// "S.txt" for S in plain.
std::string result_file_name(const std::string& matrix, Format format);
/// Whether a file of this name can be part of a result, in any format.
bool is_result_file_name(const std::string& file);

/// The matrices of a result whose files in this format the folder has, S first.
std::vector<std::string> matrices_in(const fs::path& folder, Format format, ResultKind kind);

class ResultFolder {
public:
    /// Refuses at once a folder that cannot be written, or where the result would displace `input`, which may
    /// be "-", or a file that belongs to no result. First clears what killed runs have left in it and beside it.
    ResultFolder(const fs::path& path, Format format, const fs::path& input, ResultKind kind = ResultKind::smith);

    /// S must come first.
    void add(const std::string& name, const std::function<void(std::ostream&)>& write);
    /// Replaces the earlier result in this format, all of it, by the matrices added.
    void publish();

private:
    /// The earlier result's files, S first. Fails if one of them is no part of a result.
    [[nodiscard]] std::vector<std::string> earlier_files() const;
    fs::path stage(const ScratchFolder& scratch);
    bool exchange_whole_folder(std::size_t earlier_count);
    void replace_files(const std::vector<std::string>& earlier);

    std::string name_;
    fs::path path_;
    /// The folder itself or its nearest ancestor that exists.
    fs::path anchor_;
    Format format_;
    ResultKind kind_;
    std::vector<std::string> names_;
    std::list<OutputFile> files_;
};

}  // namespace smith::cli
