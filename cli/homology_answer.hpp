// How the homology command prints what it has found, as text or JSON.
#pragma once

#include <optional>
#include <vector>

#include "session.hpp"
#include "smith/topology.hpp"

namespace smith::cli {

struct HomologyClass {
    std::size_t degree;
    std::vector<Integer> coordinates;
};

class HomologyPrinter {
public:
    HomologyPrinter(Session& session, bool is_cohomology) : session_(session), letter_(is_cohomology ? "H^" : "H") {}

    /// With the cycles if they were asked for. Any key but "homology" is also a heading in the text.
    void groups(const std::string& key, const SpaceHomology& answer, const Space& space);
    void classes(const std::vector<HomologyClass>& found);
    /// One for each of the first degrees, or null. The text calls each `title` and its group.
    void maps(const std::string& key, const std::string& title, const std::vector<std::size_t>& degrees,
              const std::vector<const SparseMatrix*>& matrices);
    void products(const std::vector<CupTerm>& terms);

private:
    Session& session_;
    std::string letter_;
    bool has_warned_ = false;
};

}  // namespace smith::cli
