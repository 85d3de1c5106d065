// The sparse notations of Magma, Maple, Mathematica and Sage.
#include <algorithm>

#include "io/brackets/meaning.hpp"
#include "io/matrix/entries.hpp"
#include "io/source/limits.hpp"

namespace smith::detail {
namespace {

AnyMatrix on_background(SparseMatrix differences, const Integer& background, const Syntax& node, const Source& source) {
    if (background == 0) return differences;

    if (differences.rows() * differences.cols() > limits::implied_entries) {
        source.fail(node.at(), "the default value implies more entries than the limit of " +
                                   std::to_string(limits::implied_entries));
    }
    source.require_memory(differences.rows() * differences.cols(), sizeof(Integer));
    Matrix a = differences.dense();
    for (Integer& entry : a.entries()) entry += background;
    return a;
}

}  // namespace

SparseMatrix from_counted_rows(Syntax& list, const Constructor& constructor, Source& source) {
    if (constructor.size.size() != 2) source.fail(list.at(), "SparseMatrix needs its rows and columns");
    EntryList entries(source, constructor.rows(), constructor.cols(), 1);
    std::span<Integer> rest = list.numbers;
    std::size_t row = 0;
    while (!rest.empty()) {
        std::size_t count = source.bounded(rest[0], 0, (rest.size() - 1) / 2, "a row's count", list.at());
        for (++row, rest = rest.subspan(1); count > 0; --count, rest = rest.subspan(2)) {
            entries.add(row, rest[0], rest[1], list.at());
        }
    }
    if (row != 0 && row != constructor.size[0]) source.fail(list.at(), "the list does not give every row once");
    return entries.finish(Repeats::last_wins);
}

AnyMatrix from_entries(Syntax& list, const Constructor& constructor, const Integer& background, Source& source) {
    const std::string_view sign = list.items.front().text;
    // Sage's one number is the rows alone.
    const bool knows_cols = constructor.size.size() == 2 || sign != ":";
    EntryList entries(source, constructor.rows(), knows_cols ? constructor.cols() : std::nullopt, sign == ":" ? 0 : 1);
    if (constructor.size.empty()) source.note("size", list.at(), "took the size from the largest indices");
    for (Syntax& item : list.items) {
        if (item.text != sign || item.numbers.size() != 3)
            source.fail(item.at(), "this is not an entry like the first");
        entries.add(item.numbers[0], item.numbers[1], item.numbers[2] - background, item.at());
    }
    return on_background(entries.finish(sign == "->" ? Repeats::first_wins : Repeats::last_wins), background, list,
                         source);
}

AnyMatrix from_sparse_array(Syntax& call, Source& source) {
    std::vector<Syntax>& arguments = call.items;
    const auto require = [&](bool holds) {
        if (!holds) source.fail(call.at(), "this form of SparseArray is not understood; save Normal[A] instead");
    };
    require(!arguments.empty() && arguments.size() <= 4);
    Constructor constructor;
    if (arguments.size() > 1) {
        require(arguments[1].is_flat() && arguments[1].numbers.size() == 2);
        for (const Integer& size : arguments[1].numbers) constructor.size.push_back(source.dimension(size, call.at()));
    }
    require(arguments.size() < 3 || (arguments[2].kind == Syntax::number && arguments[2].numbers[0].to_int64()));
    const Integer background = arguments.size() < 3 ? 0 : arguments[2].numbers[0];
    if (arguments.size() < 4) {
        Syntax& rules = arguments[0];
        require(rules.kind == Syntax::list);
        if (!rules.is_flat() && rules.items[0].kind == Syntax::entry)
            return from_entries(rules, constructor, background, source);
        require(background == 0);
        return matrix_of(rules, constructor, source);
    }
    std::vector<Syntax>& data = arguments[3].items;
    require(arguments[0].text == "Automatic" && data.size() == 3 && data[1].items.size() == 2);
    const std::span<Integer> offsets = numbers_of(data[1].items[0], source);
    const std::span<Integer> values = numbers_of(data[2], source);
    std::vector<Syntax>& columns = data[1].items[1].items;
    require(offsets.size() == constructor.size[0] + 1 && std::is_sorted(offsets.begin(), offsets.end()) &&
            offsets.front() == 0 && offsets.back() == values.size() && columns.size() == values.size());
    EntryList entries(source, constructor.rows(), constructor.cols(), 1);
    for (std::size_t k = 0, row = 0; k < values.size(); ++k) {
        while (offsets[row] <= k) ++row;
        require(numbers_of(columns[k], source).size() == 1);
        entries.add(row, columns[k].numbers[0], values[k] - background, columns[k].at());
    }
    return on_background(entries.finish(Repeats::first_wins), background, call, source);
}

}  // namespace smith::detail
