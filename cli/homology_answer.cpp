#include "homology_answer.hpp"

#include <tuple>

#include "commands.hpp"
#include "objects.hpp"
#include "spaces.hpp"

namespace smith::cli {
namespace {

/// In quotes where the reader of chains would need them.
std::string vertex_text(const std::string& name) {
    const bool is_group = name.front() == '(' && name.find(')') == name.size() - 1;
    const std::string_view marks = is_group ? " \t#[]{}" : " \t#[]{}(),;\"";
    const bool is_plain = name.find_first_of(marks) == std::string::npos && name.find("..") == std::string::npos &&
                          name.front() != '\'' && printable(name) == name;
    return is_plain ? name : json_string(name);
}

/// The sign and the size of a term of a sum, after a space.
void print_coefficient(std::ostream& out, const Integer& value, bool is_first) {
    const bool is_negative = value < 0;
    out << (is_first ? (is_negative ? " -" : " ") : (is_negative ? " - " : " + "));
    if (value != 1 && value != -1) out << (is_negative ? -value : value);
}

class CyclePrinter {
public:
    CyclePrinter(std::ostream& out, const Space& space, bool is_json)
        : out_(out), has_cubes_(std::holds_alternative<CubicalComplex>(space.complex)), is_json_(is_json) {
        for (const std::string& name : names_in(space))
            names_.push_back(is_json ? json_string(name) : vertex_text(name));
    }

    void print_sums(const CellBasis& cells) {
        for (std::size_t i = 0; i < cells.basis.cycles.rows(); ++i) {
            out_ << "  " << summand_name(cells.basis.group, i) << ':';
            const auto terms = entries_of_row(cells.basis.cycles, i);
            for (const SparseMatrix::Entry& term : terms) {
                print_coefficient(out_, term.value, &term == terms.data());
                out_ << cell_text(cells, term.col);
            }
            out_ << '\n';
        }
    }

    void print_pairs(const CellBasis& cells) {
        out_ << '[';
        for (std::size_t i = 0; i < cells.basis.cycles.rows(); ++i) {
            write_json_array(out_ << (i == 0 ? "" : ", "), entries_of_row(cells.basis.cycles, i), [&](auto& term) {
                out_ << "[\"" << term.value << "\", " << cell_text(cells, term.col) << ']';
            });
        }
        out_ << ']';
    }

private:
    /// Valid until the next call. A stream takes one long text far faster than its pieces.
    const std::string& cell_text(const CellBasis& cells, std::size_t index) {
        const std::size_t size = cells.cell_size;
        if (size == 0) return text_ = is_json_ ? std::to_string(index + 1) : "[" + std::to_string(index + 1) + "]";
        text_ = !has_cubes_ ? "[" : is_json_ ? "[[" : "[(";
        for (std::size_t i = 0; i < size; ++i) {
            if (i != 0) text_ += !has_cubes_ || 2 * i != size ? ", " : is_json_ ? "], [" : "), (";
            const std::uint32_t number = cells.cells[index * size + i];
            has_cubes_ ? text_ += std::to_string(number) : text_ += names_[number];
        }
        return text_ += !has_cubes_ ? "]" : is_json_ ? "]]" : ")]";
    }

    std::ostream& out_;
    bool has_cubes_;
    bool is_json_;
    std::vector<std::string> names_;
    std::string text_;
};

}  // namespace

void HomologyPrinter::groups(const std::string& key, const SpaceHomology& answer, const Space& space) {
    if (!answer.bases.empty() && answer.bases[0].basis.is_shaped_by_memory && !std::exchange(has_warned_, true)) {
        session_.warn(
            "the limit on memory has changed the route, and so perhaps the cycles: those of another run, and its "
            "classes and maps, fit these only under the same --max-memory; --json names each basis");
    }
    JsonObject* object = session_.json();
    std::ostream& out = object != nullptr ? object->key(key) : session_.out();
    std::optional<CyclePrinter> cycles;
    if (session_.has("--cycles")) cycles.emplace(out, space, object != nullptr);
    if (object == nullptr) {
        if (key != "homology") out << key << ":\n";
        for (std::size_t i = 0; i < answer.degrees.size(); ++i) {
            out << letter_ << answer.degrees[i] << " = " << answer.groups[i].to_string() << '\n';
            if (cycles) cycles->print_sums(answer.bases[i]);
        }
        return;
    }
    const bool names_degrees = session_.has("--degrees") || answer.degrees[0] != 0;
    std::size_t i = 0;
    write_json_array(out, answer.groups, [&](const AbelianGroup& group) {
        JsonObject item(out);
        if (names_degrees) item.count("degree", answer.degrees[i]);
        describe_group(item, group);
        if (!answer.bases.empty()) item.string("basis", answer.bases[i].fingerprint);
        if (cycles) {
            item.key("cycles");
            cycles->print_pairs(answer.bases[i]);
        }
        item.close();
        ++i;
    });
}

void HomologyPrinter::classes(const std::vector<HomologyClass>& found) {
    std::ostream& out = session_.out();
    if (JsonObject* object = session_.json()) {
        return write_json_array(object->key("classes"), found, [&](const HomologyClass& one) {
            JsonObject item(out);
            item.count("degree", one.degree);
            item.integers("coordinates", one.coordinates);
            item.close();
        });
    }
    for (const auto& [degree, coordinates] : found) {
        out << "class in " << letter_ << degree << ':' << (coordinates.empty() ? " 0" : "");
        for (const Integer& coordinate : coordinates) out << ' ' << coordinate;
        out << '\n';
    }
}

void HomologyPrinter::maps(const std::string& key, const std::string& title, const std::vector<std::size_t>& degrees,
                           const std::vector<const SparseMatrix*>& matrices) {
    JsonObject* object = session_.json();
    if (object == nullptr) {
        for (std::size_t i = 0; i < matrices.size(); ++i) {
            if (matrices[i] != nullptr)
                session_.print(title + " " + letter_ + std::to_string(degrees[i]), session_.dense(*matrices[i]));
        }
        return;
    }
    std::ostream& out = object->key(key);
    write_json_array(out, matrices, [&](const SparseMatrix* map) {
        out << (map == nullptr ? "null" : "[");
        if (map == nullptr) return;
        const Matrix dense = session_.dense(*map);
        for (std::size_t i = 0; i < dense.rows(); ++i) {
            write_json_array(out << (i == 0 ? "" : ", "), dense.row(i), [&](auto& x) { out << '"' << x << '"'; });
        }
        out << ']';
    });
}

void HomologyPrinter::products(const std::vector<CupTerm>& terms) {
    const auto factors = [](const CupTerm& term) { return std::tie(term.p, term.left, term.q, term.right); };
    std::vector<std::span<const CupTerm>> sums;
    for (auto first = terms.begin(), last = first; first != terms.end(); first = last) {
        while (last != terms.end() && factors(*last) == factors(*first)) ++last;
        sums.emplace_back(first, last);
    }
    std::ostream& out = session_.out();
    if (JsonObject* object = session_.json()) {
        return write_json_array(object->key("products"), sums, [&](std::span<const CupTerm> sum) {
            JsonObject item(out);
            item.key("left") << '[' << sum[0].p << ", " << sum[0].left + 1 << ']';
            item.key("right") << '[' << sum[0].q << ", " << sum[0].right + 1 << ']';
            write_json_array(item.key("terms"), sum, [&](const CupTerm& term) {
                out << "[\"" << term.coefficient << "\", " << term.result + 1 << ']';
            });
            item.close();
        });
    }
    const auto generator = [&](std::size_t degree, std::size_t index) {
        return letter_ + std::to_string(degree) + "[" + std::to_string(index + 1) + "]";
    };
    for (const std::span<const CupTerm> sum : sums) {
        out << generator(sum[0].p, sum[0].left) << " * " << generator(sum[0].q, sum[0].right) << " =";
        for (const CupTerm& term : sum) {
            print_coefficient(out, term.coefficient, &term == sum.data());
            out << (term.coefficient == 1 || term.coefficient == -1 ? "" : " ")
                << generator(term.p + term.q, term.result);
        }
        out << '\n';
    }
}

}  // namespace smith::cli
