#include "homology_answer.hpp"

#include "commands.hpp"
#include "objects.hpp"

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

class CyclePrinter {
public:
    CyclePrinter(std::ostream& out, const HomologyAnswer::Complex& complex, bool is_json, bool shows_cycles)
        : out_(out), complex_(complex), is_json_(is_json), shows_cycles_(shows_cycles) {
        if (!complex.faces || !shows_cycles) return;
        for (const std::string& name : complex.faces->names) {
            names_.push_back(is_json ? json_string(name) : vertex_text(name));
        }
    }

    void print_text(const std::string& letter) const {
        for (std::size_t k = 0; k < complex_.bases.size(); ++k) {
            const HomologyBasis& basis = complex_.bases[k];
            out_ << letter << k << " = " << basis.group.to_string() << '\n';
            for (std::size_t i = 0; shows_cycles_ && i < basis.cycles.rows(); ++i) {
                out_ << "  " << summand_name(basis.group, i) << ':';
                print_sum(k, entries_of_row(basis.cycles, i));
            }
        }
    }

    void print_json(bool names_bases) const {
        std::size_t k = 0;
        write_json_array(out_, complex_.bases, [&](const HomologyBasis& basis) {
            JsonObject item(out_);
            describe_group(item, basis.group);
            if (names_bases) item.string("basis", basis.fingerprint());
            if (shows_cycles_) {
                item.key("cycles") << '[';
                for (std::size_t i = 0; i < basis.cycles.rows(); ++i) {
                    print_pairs(k, entries_of_row(basis.cycles, i), i == 0 ? "" : ", ");
                }
                out_ << ']';
            }
            item.close();
            ++k;
        });
    }

private:
    using Terms = std::span<const SparseMatrix::Entry>;

    void print_cell(std::size_t degree, std::size_t index) const {
        if (complex_.faces) {
            write_json_array(out_, complex_.faces->cell(degree, index), [&](std::uint32_t v) { out_ << names_[v]; });
        } else {
            out_ << (is_json_ ? "" : "[") << index + 1 << (is_json_ ? "" : "]");
        }
    }

    void print_sum(std::size_t degree, Terms terms) const {
        for (const SparseMatrix::Entry& term : terms) {
            const bool is_negative = term.value < 0;
            out_ << (&term == terms.data() ? (is_negative ? " -" : " ") : (is_negative ? " - " : " + "));
            if (term.value != 1 && term.value != -1) out_ << (is_negative ? -term.value : term.value);
            print_cell(degree, term.col);
        }
        out_ << '\n';
    }

    void print_pairs(std::size_t degree, Terms terms, const char* before) const {
        write_json_array(out_ << before, terms, [&](const SparseMatrix::Entry& term) {
            out_ << "[\"" << term.value << "\", ";
            print_cell(degree, term.col);
            out_ << ']';
        });
    }

    std::ostream& out_;
    const HomologyAnswer::Complex& complex_;
    bool is_json_;
    bool shows_cycles_;
    std::vector<std::string> names_;
};

void print_homology_json(Session& session, JsonObject& object, const HomologyAnswer& answer) {
    std::ostream& out = session.out();
    CyclePrinter(object.key("homology"), answer.source, true, session.has("--cycles")).print_json(wants_bases(session));
    if (answer.target)
        CyclePrinter(object.key("target"), *answer.target, true, session.has("--cycles"))
            .print_json(wants_bases(session));
    if (session.has("--coordinates")) {
        write_json_array(object.key("classes"), answer.classes, [&](const HomologyAnswer::Class& found) {
            JsonObject item(out);
            item.count("degree", found.degree);
            item.integers("coordinates", found.coordinates);
            item.close();
        });
    }
    if (!session.has("--map")) return;
    write_json_array(object.key("maps"), answer.maps, [&](const SparseMatrix& map) {
        const Matrix dense = session.dense(map);
        out << '[';
        for (std::size_t i = 0; i < dense.rows(); ++i) {
            write_json_array(out << (i == 0 ? "" : ", "), dense.row(i), [&](auto& x) { out << '"' << x << '"'; });
        }
        out << ']';
    });
}

}  // namespace

bool wants_bases(const Session& session) {
    return session.has("--cycles") || session.has("--coordinates") || session.has("--map");
}

void print_homology(Session& session, const HomologyAnswer& answer) {
    if (answer.source.bases[0].is_shaped_by_memory || (answer.target && answer.target->bases[0].is_shaped_by_memory)) {
        session.warn(
            "the limit on memory has changed the route, and so perhaps the cycles: those of another run, and its "
            "classes and maps, fit these only under the same --max-memory; --json names each basis");
    }
    if (JsonObject* object = session.json()) return print_homology_json(session, *object, answer);
    std::ostream& out = session.out();
    const std::string letter = session.has("--cohomology") ? "H^" : "H";
    CyclePrinter(out, answer.source, false, session.has("--cycles")).print_text(letter);
    if (answer.target)
        CyclePrinter(out << "target:\n", *answer.target, false, session.has("--cycles")).print_text(letter);
    for (const auto& [degree, coordinates] : answer.classes) {
        out << "class in " << letter << degree << ':' << (coordinates.empty() ? " 0" : "");
        for (const Integer& coordinate : coordinates) out << ' ' << coordinate;
        out << '\n';
    }
    for (std::size_t k = 0; k < answer.maps.size(); ++k) {
        session.print("map on " + letter + std::to_string(k), session.dense(answer.maps[k]));
    }
}

}  // namespace smith::cli
