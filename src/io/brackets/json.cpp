// JSON objects: a matrix under one key, beside keys that give its size, its labels or a description; and lists of
// records. Any other key could say how to read the entries, so it is refused unless the matrix is picked.
#include <algorithm>
#include <iterator>
#include <unordered_map>
#include <utility>

#include "io/brackets/meaning.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

struct Member {
    std::string_view name;
    Syntax* value;
};

std::vector<Member> members_of(Syntax& object, const Source& source) {
    if (!is_object(object)) refuse_node(object, source);
    std::vector<Member> members;
    for (Syntax& item : object.items) {
        if (item.kind != Syntax::setting) source.fail(item.at(), "a value in an object has no key");
        members.push_back({item.text, &item.items.front()});
    }
    return members;
}

bool is_description(const Member& member) {
    if (member.name == "_type") return member.value->text.starts_with("common::Matrix<Integer, NonSymmetric>");
    return is_descriptive_key(member.name);
}

bool is_about_rows(std::string_view key) { return is_one_of(key, {"rows", "nrows", "n_rows", "num_rows", "index"}); }
bool is_about_columns(std::string_view key) {
    return is_one_of(key, {"cols", "ncols", "n_cols", "num_cols", "columns"});
}
bool is_about_both(std::string_view key) { return is_one_of(key, {"shape", "size", "dimensions", "dims"}); }

bool is_list_of_lists(const Syntax& node) {
    return node.kind == Syntax::list && !node.items.empty() && node.items[0].kind == Syntax::list;
}

bool may_be_matrix(const Member& member) {
    const std::string key = lowercase(member.name);
    const Syntax& value = *member.value;
    if (is_description(member) && !is_list_of_lists(value)) return false;
    if (is_list_of_lists(value) || is_object(value) || value.kind == Syntax::call) return true;
    return value.is_flat() && !is_about_rows(key) && !is_about_columns(key) && !is_about_both(key);
}

/// A count, or a list of labels.
std::size_t count_in(const Syntax& value, const Source& source) {
    if (value.kind == Syntax::number) return source.dimension(value.numbers[0], value.at());
    if (value.kind != Syntax::list) refuse_node(value, source);
    return value.numbers.size() + value.items.size();
}

/// False if the member says nothing of the size.
bool heed_size(const Member& member, StatedSize& size, const Source& source) {
    const std::string key = lowercase(member.name);
    const Syntax& value = *member.value;
    if (is_about_rows(key) || is_about_columns(key)) {
        (is_about_rows(key) ? size.rows : size.cols) = count_in(value, source);
    } else if (is_about_both(key) && value.is_flat() && value.numbers.size() == 2) {
        size.rows = source.dimension(value.numbers[0], value.at());
        size.cols = source.dimension(value.numbers[1], value.at());
    } else {
        return false;
    }
    size.at = member.name.data();
    return true;
}

}  // namespace

AnyMatrix from_object(Syntax& object, Source& source) {
    const std::vector<Member> members = members_of(object, source);
    if (members.size() == 1 && (!source.pick || is_object(*members[0].value)))
        return matrix_of(*members[0].value, {}, source);
    std::vector<Member> matrices;
    std::copy_if(members.begin(), members.end(), std::back_inserter(matrices), may_be_matrix);
    if (matrices.empty()) source.fail(object.at(), "no key of the object has a list of rows as its value");
    const bool is_picked = source.pick.has_value();
    const Member& picked = pick_from(matrices, source);
    AnyMatrix a = matrix_of(*picked.value, {}, source);
    if (matrices.size() > 1) return a;  // the other keys may be about any of them
    const StatedSize found = std::visit([](const auto& any) { return StatedSize{any.rows(), any.cols()}; }, a);
    StatedSize size = found;
    for (const Member& member : members) {
        if (member.value == picked.value || heed_size(member, size, source) || is_picked) continue;
        if (!is_description(member)) {
            source.fail(member.name.data(), "the key " + excerpt(member.name) +
                                                " may say how to read the entries; --pick " + excerpt(picked.name) +
                                                " reads that one key");
        }
        if (member.value->kind == Syntax::name) heed_title(member.value->text, source);
    }
    if (found.rows == 0 && size.rows * size.cols == 0) return Matrix(size.rows, size.cols);
    if (size.rows != found.rows || size.cols != found.cols) {
        source.fail(size.at, "the size is given as " + dimensions_text(size.rows, size.cols) +
                                 ", but the one key with entries has " + dimensions_text(found.rows, found.cols));
    }
    return a;
}

Matrix from_records(Syntax& list, Source& source) {
    std::unordered_map<std::string_view, std::size_t> column_of;
    for (const Member& member : members_of(list.items.front(), source))
        column_of.emplace(member.name, column_of.size());
    RowCollector rows(source);
    for (Syntax& record : list.items) {
        std::vector<Syntax*> row(column_of.size());
        for (const Member& member : members_of(record, source)) {
            const auto column = column_of.find(member.name);
            if (column == column_of.end() || std::exchange(row[column->second], member.value) != nullptr) {
                source.fail(member.name.data(),
                            "the key " + excerpt(member.name) + " is repeated, or the first record lacks it");
            }
        }
        for (Syntax* value : row) {
            if (value == nullptr) source.fail(record.at(), "the record lacks a key that the first one has");
            if (value->kind != Syntax::number) refuse_node(*value, source);
            rows.add(std::move(value->numbers[0]));
        }
        rows.end_row(record.at());
    }
    source.note("records", list.at(), "read each object as a row, with the columns in the order of the first");
    return rows.finish();
}

}  // namespace smith::detail
