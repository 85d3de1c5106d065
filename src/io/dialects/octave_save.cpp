// What Octave's `save` writes: for each variable "# name:", "# type:" and the keys of that type, then its numbers.
#include <algorithm>
#include <map>

#include "io/dialects/dialects.hpp"
#include "io/matrix/entries.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

struct SavedVariable {
    std::string_view name;
    std::map<std::string_view, std::string_view> keys;
    std::string_view numbers;
};

/// The fields of a struct and the elements of a cell are saved as variables of their own, after it.
std::vector<SavedVariable> saved_variables(std::string_view rest, Source& source) {
    std::vector<SavedVariable> variables;
    while (!rest.empty()) {
        source.tick(rest.data());
        std::string_view line = trimmed(take_line(rest));
        const bool is_key = take_prefix(line, "# ") && contains(line, ':');
        const std::string_view key = is_key ? take_until(line, ":") : "";
        if (key == "name") {
            source.require_memory(variables.size(), 4 * sizeof(SavedVariable));
            variables.push_back({trimmed(line), {}, rest.substr(0, 0)});
        } else if (SavedVariable& last = variables.back(); is_key && last.numbers.empty()) {
            if (!last.keys.emplace(key, trimmed(line)).second)
                source.fail(key.data(), excerpt(key) + " is given twice");
            last.numbers = rest.substr(0, 0);
        } else {
            last.numbers = {last.numbers.data(), rest.data()};
        }
    }
    std::erase_if(variables, [](const SavedVariable& variable) {
        const auto type = variable.keys.find("type");
        const bool is_container =
            type != variable.keys.end() && (type->second.ends_with("cell") || type->second.ends_with("struct"));
        return is_container && content_lines(variable.numbers).size() == variable.keys.count("ndims");
    });
    return variables;
}

class VariableReader {
public:
    VariableReader(const SavedVariable& variable, Source& source) : variable_(variable), source_(source) {}

    AnyMatrix read() {
        const std::string_view full_type = value_of("type");
        std::string_view type = full_type;
        for (const char* prefix : {"global ", "float "}) take_prefix(type, prefix);
        const bool is_integer = take_pattern(type, "int# ") || take_pattern(type, "uint# ");
        if (is_one_of(type, {"scalar", "bool"})) return filled_by_rows(numbers(), {1, 1, at()}, source_);
        if (is_one_of(type, {"matrix", "bool matrix", "null_matrix"})) {
            return is_integer || variable_.keys.contains("ndims") ? array() : rows();
        }
        if (type == "diagonal matrix") return diagonal();
        if (type == "permutation matrix") return permutation();
        if (is_one_of(type, {"sparse matrix", "sparse bool matrix"})) return sparse();
        if (is_one_of(type, {"range", "double_range"})) return range();
        source_.fail(full_type.data(), "the type " + excerpt(full_type) + " is not that of an integer matrix");
    }

private:
    [[nodiscard]] const char* at() const { return variable_.name.data(); }

    [[nodiscard]] std::string_view value_of(std::string_view key) const {
        const auto found = variable_.keys.find(key);
        if (found == variable_.keys.end()) source_.fail(at(), "the line '# " + std::string(key) + ":' is missing");
        return found->second;
    }

    StatedSize size() { return source_.size(value_of("rows"), value_of("columns")); }

    std::vector<Integer> numbers() {
        std::string_view rest = variable_.numbers;
        source_.require_memory(rest.size() / 2, sizeof(Integer));
        std::vector<Integer> values;
        for (std::string_view line; !(line = take_content_line(rest)).empty();) {
            while (!line.empty()) values.push_back(source_.integer(take_token(line)));
        }
        return values;
    }

    std::vector<Integer> numbers(std::size_t count) {
        std::vector<Integer> values = numbers();
        if (values.size() == count) return values;
        source_.fail(at(), excerpt(variable_.name) + " has " + std::to_string(values.size()) +
                               " numbers where its header calls for " + std::to_string(count));
    }

    Matrix rows() {
        const StatedSize stated = size();
        RowCollector collector(source_);
        for (const std::string_view line : content_lines(variable_.numbers)) collector.add_row(line);
        if (collector.rows() == 0 && stated.rows * stated.cols == 0) return {stated.rows, stated.cols};
        AnyMatrix a = collector.finish();
        source_.check_size(a, stated);
        return std::get<Matrix>(std::move(a));
    }

    /// The dimensions, then the entries by columns.
    Matrix array() {
        const std::string_view dimensions = value_of("ndims");
        if (dimensions != "2")
            source_.fail(dimensions.data(), "the array has " + excerpt(dimensions) + " dimensions, not 2");
        std::vector<Integer> values = numbers();
        if (values.size() < 2) source_.fail_cut_off("the size of the array is missing");
        const StatedSize stated{source_.dimension(values[0], at()), source_.dimension(values[1], at()),
                                variable_.numbers.data()};
        values.erase(values.begin(), values.begin() + 2);
        return filled_by_columns(std::move(values), stated, source_);
    }

    SparseMatrix diagonal() {
        const StatedSize stated = size();
        EntryList entries(source_, stated.rows, stated.cols, 0);
        std::vector<Integer> values = numbers(std::min(stated.rows, stated.cols));
        for (std::size_t i = 0; i < values.size(); ++i) entries.add(i, i, std::move(values[i]), at());
        return entries.finish(Repeats::last_wins);
    }

    /// For each column (orient c) or row (orient r), where its 1 is.
    SparseMatrix permutation() {
        const std::size_t order = source_.dimension(value_of("size"));
        const std::string_view orient = value_of("orient");
        if (orient != "c" && orient != "r") source_.fail(orient.data(), "the orientation is neither c nor r");
        const std::vector<Integer> places = numbers(order);
        std::vector<bool> is_taken(order);
        EntryList entries(source_, order, order, 1);
        for (std::size_t k = 1; k <= order; ++k) {
            const std::size_t place = source_.bounded(places[k - 1], 1, order, "the index", at());
            if (is_taken[place - 1]) source_.fail(at(), "the permutation repeats " + std::to_string(place));
            is_taken[place - 1] = true;
            entries.add(orient == "c" ? place : k, orient == "c" ? k : place, 1, at());
        }
        return entries.finish(Repeats::last_wins);
    }

    SparseMatrix sparse() {
        const StatedSize stated = size();
        EntryList entries(source_, stated.rows, stated.cols, 1);
        const std::vector<std::string_view> lines = content_lines(variable_.numbers);
        std::vector<Integer> values = numbers(3 * source_.dimension(value_of("nnz")));
        if (values.size() != 3 * lines.size()) source_.fail(at(), "the lines are not 'row column value'");
        for (std::size_t k = 0; k < lines.size(); ++k) {
            entries.add(values[3 * k], values[3 * k + 1], std::move(values[3 * k + 2]), lines[k].data());
        }
        return entries.finish(Repeats::add_with_note);
    }

    /// The first entry, the limit and the step.
    Matrix range() {
        const std::vector<Integer> ends = numbers(3);
        std::vector<Integer> row;
        std::size_t implied = 0;
        append_range(row, ends[0], ends[2], ends[1], implied, at(), source_);
        const std::size_t length = row.size();
        return {1, length, std::move(row)};
    }

    const SavedVariable& variable_;
    Source& source_;
};

}  // namespace

std::optional<AnyMatrix> read_octave_save(Source& source) {
    const std::size_t type = opening_of(source.text).find("\n# type: ");
    if (type == std::string_view::npos) return std::nullopt;
    const std::size_t start = source.text.substr(0, type).rfind('\n') + 1;
    const std::string_view variables_text = source.text.substr(start);
    if (!variables_text.starts_with("# name: ")) return std::nullopt;
    // Anyone may describe a table so. Octave goes on with a size, or has signed the file.
    const std::string_view before = source.text.substr(0, start);
    std::string_view after = source.text.substr(type + 1);
    const std::string_view type_line = trimmed(take_line(after));
    const bool has_size =
        take_prefix(after, "# ") && is_one_of(take_name(after), {"rows", "ndims", "nnz", "size", "base", "elements"});
    if (!has_size && !type_line.ends_with("scalar") && !contains(before, "Created by Octave")) return std::nullopt;
    skip_titles(before, source);
    const std::vector<SavedVariable> variables = saved_variables(variables_text, source);
    return VariableReader(pick_from(variables, source), source).read();
}

}  // namespace smith::detail
