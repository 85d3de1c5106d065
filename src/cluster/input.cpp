#include "cluster/input.hpp"

#include "api/any_storage.hpp"
#include "core/storage.hpp"
#include "io/own_rows.hpp"

namespace smith::detail {

AnyInput read_input(const std::string& path, const ReadOptions& reading, const Options& options) {
    std::variant<AnyMatrix, OwnRows> read = read_own_rows(path, reading, options);
    auto* rows = std::get_if<OwnRows>(&read);
    if (rows == nullptr) return std::get<AnyMatrix>(std::move(read));
    const Divided a(std::move(rows->own), rows->rows);
    Context context(options);
    return rows->is_transposed ? a.transposed(context) : a;
}

Massager input_massager(const AnyInput& a, const Options& options) {
    const auto* divided = std::get_if<Divided>(&a);
    return divided != nullptr ? massager(*divided, options) : any_massager(std::get<AnyMatrix>(a), options);
}

std::optional<RationalMatrix> input_solve(const AnyInput& a, const AnyMatrix& b, const Options& options) {
    const auto* divided = std::get_if<Divided>(&a);
    if (divided == nullptr) return any_solve(std::get<AnyMatrix>(a), b, Side::columns, std::nullopt, options);
    Matrix room;
    return solve(*divided, as_dense(b, room, options), options);
}

}  // namespace smith::detail
