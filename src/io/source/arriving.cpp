#include "io/source/arriving.hpp"

#include <utility>

#include "io/source/bytes.hpp"

namespace smith::detail {
namespace {

/// Enough for the threads to share, and little enough for what is made of it to stay in the cache.
constexpr std::size_t arriving_bytes = std::size_t{1} << 18;

}  // namespace

bool ArrivingLines::read_more() {
    if (has_file_ended_ && whole_end_ == buffer_.size()) return false;
    std::size_t searched = whole_end_;
    if (!has_file_ended_) {
        buffer_.erase(0, start_);
        whole_end_ -= std::exchange(start_, 0);
        searched = buffer_.size();
        has_file_ended_ = !stream_.append_some(buffer_, arriving_bytes);
        if (!has_started_ && is_gzip(buffer_)) {
            while (!has_file_ended_) has_file_ended_ = !stream_.append_some(buffer_, arriving_bytes);
            buffer_ = gunzip(buffer_, source_).view();
            searched = 0;
        }
        has_started_ = buffer_.size() >= 2 || has_started_;
        if (buffer_.find('\0', searched) != std::string::npos) {
            source_.fail(nullptr, "a file of many matrices must be text in ASCII or UTF-8, but this has null bytes");
        }
        if (has_file_ended_) buffer_ += "\n\n";
    }
    // Of an unpacked file too, only a part is shown at a time.
    std::size_t last = buffer_.find('\n', searched + arriving_bytes);
    if (last == std::string::npos && buffer_.find('\n', searched) != std::string::npos) last = buffer_.rfind('\n');
    if (last != std::string::npos) whole_end_ = last + 1;
    return true;
}

}  // namespace smith::detail
