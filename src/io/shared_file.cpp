#include "io/shared_file.hpp"

#include <span>

#include "core/ranks.hpp"

namespace smith::detail {

SharedStream::SharedStream(const std::string& path, const Source& source) : ranks_(source.context.options().ranks) {
    if (ranks_ == nullptr || ranks_->is_first()) stream_.emplace(path, source);
}

bool SharedStream::share(bool (InputStream::*read)(std::string&, std::size_t), std::string& buffer, std::size_t count) {
    const std::size_t filled = buffer.size();
    const bool has_more = stream_ && (*stream_.*read)(buffer, count);
    if (ranks_ == nullptr) return has_more;
    buffer.resize(ranks_->from_first(buffer.size()));
    ranks_->broadcast(std::as_writable_bytes(std::span(buffer).subspan(filled)));
    return ranks_->from_first(has_more);
}

Bytes load_shared_file(const std::string& path, const Source& source) {
    Ranks* ranks = source.context.options().ranks;
    Bytes bytes = ranks == nullptr || ranks->is_first() ? load_file(path, source) : Bytes();
    if (ranks == nullptr) return bytes;
    const std::size_t size = ranks->from_first(bytes.view().size());
    if (!ranks->is_first()) {
        bytes.make_room(size + 1, source);
        bytes.advance(size);
    }
    ranks->broadcast(std::as_writable_bytes(std::span(bytes.end() - size, size)));
    return bytes;
}

}  // namespace smith::detail
