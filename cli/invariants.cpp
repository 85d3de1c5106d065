// The commands whose answers are numbers and groups. They keep a sparse matrix sparse.
#include <algorithm>

#include "commands.hpp"
#include "smith/smith.hpp"

namespace smith::cli {
namespace {

/// Calls visit(digits, count) for each run of equal invariant factors.
template <class Visit>
void for_each_run(const SmithForm& form, Visit visit) {
    if (form.rank > form.torsion.size()) visit("1", form.rank - form.torsion.size());
    for (auto first = form.torsion.begin(); first != form.torsion.end();) {
        const auto end = std::upper_bound(first, form.torsion.end(), *first);
        visit(first->to_string(), static_cast<std::size_t>(end - first));
        first = end;
    }
    if (std::min(form.rows, form.cols) > form.rank) visit("0", std::min(form.rows, form.cols) - form.rank);
}

void print_grouped(std::ostream& out, const SmithForm& form) {
    constexpr std::size_t longest_in_full = 100;
    constexpr std::size_t shown = 20;
    bool is_shortened = false;
    out << form.rows << " x " << form.cols << " matrix of rank " << form.rank << '\n';
    for_each_run(form, [&](const std::string& digits, std::size_t count) {
        if (digits.size() <= longest_in_full) {
            out << digits;
        } else {
            out << digits.substr(0, shown) << "..." << digits.substr(digits.size() - shown) << " [" << digits.size()
                << " digits]";
            is_shortened = true;
        }
        if (count > 1) out << " (" << count << " times)";
        out << '\n';
    });
    if (is_shortened) out << "--list gives every digit\n";
}

void print_listed(std::ostream& out, const SmithForm& form, const char* quote, const char* between) {
    const char* separator = "";
    for_each_run(form, [&](const std::string& digits, std::size_t count) {
        while (count-- > 0) out << std::exchange(separator, between) << quote << digits << quote;
    });
}

/// compute(a, options) for the matrix of FILE, in the storage that it came in.
template <class Compute>
auto from_file(Session& session, Compute compute) {
    session.open_output();
    return std::visit([&](const auto& a) { return compute(a, session.options()); },
                      session.read(session.value("FILE")));
}

Matrix coordinates_of_rows(const CokernelBasis& basis, const Matrix& vectors) {
    Matrix result(vectors.rows(), basis.generators.rows());
    for (std::size_t i = 0; i < vectors.rows(); ++i) {
        const std::vector<Integer> coordinates = basis.coordinates(vectors.row(i));
        std::copy(coordinates.begin(), coordinates.end(), result.row(i).begin());
    }
    return result;
}

}  // namespace

void describe_group(JsonObject& object, const AbelianGroup& group) {
    object.string("group", group.to_string());
    object.count("free_rank", group.free_rank);
    object.integers("torsion", group.torsion);
}

Status run_form(Session& session) {
    const SmithForm form =
        from_file(session, [](const auto& a, const Options& options) { return smith_form(a, options); });
    std::ostream& out = session.out();
    if (JsonObject* object = session.json()) {
        object->count("rows", form.rows);
        object->count("cols", form.cols);
        object->count("rank", form.rank);
        print_listed(object->key("invariant_factors") << '[', form, "\"", ", ");
        out << ']';
    } else if (session.has("--list")) {
        print_listed(out, form, "", "\n");
        if (form.rows != 0 && form.cols != 0) out << '\n';
    } else {
        print_grouped(out, form);
    }
    return Status::done;
}

Status run_det(Session& session) {
    const Integer det =
        from_file(session, [](const auto& a, const Options& options) { return determinant(a, options); });
    if (JsonObject* object = session.json()) {
        object->string("determinant", det.to_string());
    } else {
        session.out() << det << '\n';
    }
    return Status::done;
}

Status run_rank(Session& session) {
    const std::size_t r = from_file(session, [](const auto& a, const Options& options) { return rank(a, options); });
    if (JsonObject* object = session.json()) {
        object->count("rank", r);
    } else {
        session.out() << r << '\n';
    }
    return Status::done;
}

Status run_unimodular(Session& session) {
    const bool yes =
        from_file(session, [](const auto& a, const Options& options) { return is_unimodular(a, options); });
    if (JsonObject* object = session.json()) {
        object->boolean("unimodular", yes);
    } else {
        session.out() << (yes ? "yes\n" : "no\n");
    }
    return yes ? Status::done : Status::no;
}

Status run_cokernel(Session& session) {
    const Side relations = session.has("--rows") ? Side::rows : Side::columns;
    std::optional<Matrix> vectors;
    if (session.has("--coordinates")) vectors = session.read_dense(session.value("--coordinates"));
    std::size_t n = 0;
    const CokernelBasis basis = from_file(session, [&](const auto& a, const Options& options) {
        n = relations == Side::rows ? a.cols() : a.rows();
        if (vectors && vectors->cols() != n) {
            throw InputError("each row of " + session.value("--coordinates") + " must be a vector of " +
                             std::to_string(n) + " entries, not " + std::to_string(vectors->cols()));
        }
        if (vectors || session.has("--generators")) return cokernel_basis(a, relations, options);
        return CokernelBasis{cokernel(a, relations, options), {}, {}};
    });
    if (JsonObject* object = session.json()) {
        object->string("relations", relations == Side::rows ? "rows" : "columns");
        describe_group(*object, basis.group);
    } else {
        session.note("Z^" + std::to_string(n) + " modulo the " +
                     (relations == Side::rows ? "rows" : "columns; --rows takes the rows as the relations"));
        session.out() << basis.group.to_string() << '\n';
    }
    if (session.has("--generators")) {
        session.print("generators", basis.generators);
        session.print("map", basis.coordinate_map);
    }
    if (vectors) session.print("coordinates", coordinates_of_rows(basis, *vectors));
    return Status::done;
}

}  // namespace smith::cli
