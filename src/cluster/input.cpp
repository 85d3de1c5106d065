#include "cluster/input.hpp"

#include "io/matrix/own_rows.hpp"

namespace smith::detail {

AnyInput read_input(const std::string& path, const ReadOptions& reading, const Options& options) {
    std::variant<AnyMatrix, OwnRows> read = read_own_rows(path, reading, options);
    auto* rows = std::get_if<OwnRows>(&read);
    if (rows == nullptr) return std::get<AnyMatrix>(std::move(read));
    const Divided a(std::move(rows->own), rows->rows);
    Context context(options);
    return rows->is_transposed ? a.transposed(context) : a;
}

}  // namespace smith::detail
