#include "homology_classes.hpp"

#include <algorithm>
#include <map>

#include "objects.hpp"
#include "objects/simplicial_maps.hpp"
#include "smith/error.hpp"
#include "spaces.hpp"

namespace smith::cli {
namespace {

std::size_t degree_of_rows(const Session& session, const BoundaryMaps& maps, std::size_t length) {
    if (session.has("--degree")) return session.number("--degree", 0, maps.size());
    std::vector<std::size_t> degrees;
    for (std::size_t k = 0; k <= maps.size(); ++k) {
        if ((k == 0 ? maps[0].rows() : maps[k - 1].cols()) == length) degrees.push_back(k);
    }
    if (degrees.size() == 1) return degrees[0];
    throw InputError("the rows of " + session.value("--coordinates") + " have " + std::to_string(length) +
                     " entries, and " + (degrees.empty() ? "no degree has" : "several degrees have") +
                     " that many cells" + (degrees.empty() ? "" : "; give --degree"));
}

}  // namespace

GivenChains::GivenChains(Session& session, const Space& space) : session_(session), space_(space) {
    if (!session.has("--coordinates")) return;
    const std::string& path = session.value("--coordinates");
    if (const auto* maps = std::get_if<BoundaryMaps>(&space.complex)) {
        rows_ = to_sparse(session.read(path));
        degree_ = degree_of_rows(session, *maps, rows_.cols());
    } else {
        simplicial_ = read_chains(path, names_in(space), object_reading(session), session.options());
    }
}

void GivenChains::fail(const std::string& cause) const {
    throw InputError(file_name(session_.value("--coordinates")) + ": " + cause);
}

/// Row i of `chains` is chain i of the file if that has this degree, and otherwise zero.
void GivenChains::place(const CellBasis& cells, std::size_t degree, const SparseMatrix& chains,
                        std::vector<HomologyClass>& classes) const {
    SparseMatrix coordinates;
    try {
        coordinates = cells.basis.coordinates(chains);
    } catch (const InputError& error) {
        const bool must_vanish = space_.subcomplex && session_.has("--cohomology");
        fail(error.what() + std::string(cells.cell_size != 0 ? ", counted in lexicographic order" : "") +
             (must_vanish ? "; a number past the last cell means that it is not zero on the subcomplex" : ""));
    }
    session_.require_room(coordinates.rows(), coordinates.cols(), sizeof(Integer));
    for (HomologyClass& found : classes) {
        if (found.degree == degree) found.coordinates.resize(coordinates.cols());
    }
    for (const auto& [chain, summand, value] : coordinates.entries()) classes[chain].coordinates[summand] = value;
}

std::optional<std::vector<HomologyClass>> GivenChains::classes_in(const SpaceHomology& answer) const {
    if (!session_.has("--coordinates")) return std::nullopt;
    const CellBasis none;
    const auto basis_in = [&](std::size_t degree) -> const CellBasis& {
        const auto found = std::ranges::lower_bound(answer.degrees, degree);
        if (found != answer.degrees.end() && *found == degree) return answer.bases[found - answer.degrees.begin()];
        if (session_.has("--degrees"))
            fail("a chain has the degree " + std::to_string(degree) + ", which --degrees lacks");
        return none;
    };
    std::vector<HomologyClass> classes(rows_.rows(), {degree_, {}});
    if (!session_.has("--facets")) place(basis_in(degree_), degree_, rows_, classes);
    std::map<std::size_t, std::vector<SparseMatrix::Entry>> entries_by_degree;
    for (std::size_t i = 0; i < simplicial_.size(); ++i) {
        const std::size_t degree = simplicial_[i].front().simplex.size() - 1;
        classes.push_back({degree, {}});
        const CellBasis& cells = basis_in(degree);
        std::vector<SparseMatrix::Entry>& entries = entries_by_degree[degree];
        try {
            const SparseMatrix row = detail::row_of_chain({cells.cells, names_in(space_)}, simplicial_[i], degree);
            for (const auto& entry : row.entries()) entries.push_back({i, entry.col, entry.value});
        } catch (const InputError& error) {
            fail("chain " + std::to_string(i + 1) + ": " + error.what());
        }
    }
    for (auto& [degree, entries] : entries_by_degree) {
        const CellBasis& cells = basis_in(degree);
        place(cells, degree, {classes.size(), cells.basis.cycles.cols(), std::move(entries)}, classes);
    }
    return classes;
}

}  // namespace smith::cli
