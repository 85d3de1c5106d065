#include "io/source/foreign.hpp"

#include <algorithm>

#include "io/source/text.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

struct ForeignFormat {
    /// A pattern for the start of the first line, and a text near the start of the file, both in lower case.
    /// With both, there is no doubt.
    std::string_view start, within;
    const char* description;
    /// The subject as which it is read, if there is one.
    std::optional<Subject> read_as = std::nullopt;
};

constexpr const char* pajek = "Pajek's format; convert it to GraphML with igraph or NetworkX";
constexpr const char* mathematica_edges = "Mathematica's edges; export the graph as GraphML or Graph6";
constexpr const char* polymake_plain = "a polymake file of the old kind; load and save it in polymake 4, for JSON";

// clang-format off
constexpr std::array<ForeignFormat, 33> foreign_formats{{
    {"ply", "end_header", "a PLY mesh; convert it to OFF or OBJ with meshio or trimesh"},
    {"solid", "facet normal", "an STL mesh; convert it to OFF or OBJ with trimesh, which joins its triangles"},
    {"$meshformat", "$endmeshformat", "a Gmsh mesh; list the nodes of each element, as meshio's cells do"},
    {"meshversionformatted", "dimension", "a Medit mesh; list the nodes of each element, as meshio's cells do"},
    {"", "# vtk datafile", "a VTK mesh; list the nodes of each cell, as meshio's cells do"},
    {"_application", "_type", polymake_plain}, {"", "<object type=\"simplicialcomplex", polymake_plain},
    {"", "simplicial complex with ", "Sage's summary of a complex; print X.facets()"},
    {"", "cubicalcomplex", "a cubical complex; give the facets of a triangulation, or an array with --cubical"},
    {"", "]x[", "CHomP's cubes; give the facets of a triangulation, or an array with --cubical"},
    {"*vertices #", "*", pajek}, {"*network", "*vertices", pajek}, {"*arcs", "*", pajek}, {"*edges", "*", pajek},
    {"leda.graph", "leda", "LEDA's format; convert it to GraphML"},
    {"dl n =", "data:", "UCINET's DL format; convert it to GraphML with igraph"},
    {"igraph ", "+ edges", "igraph's summary of a graph; write the graph as GraphML"},
    {"", "<gexf", "GEXF; convert it to GraphML with NetworkX or Gephi"},
    {"", "p tw ", "PACE's format; remove the line that starts with p, and put # before comments"},
    {"", " <-> ", mathematica_edges}, {"", "directededge", mathematica_edges},
    {"", ">>planar_code", "plantri's planar code; plantri -g writes graph6"},
    {"", "isrws", "a rewriting system of KBMAG; give the group as < generators | relations >"},
    {"matrix field =", "rows", "the MeatAxe's format; put spaces between the digits, and give --modulus"},
    {"", "i4)  ", "the Harwell-Boeing or Rutherford-Boeing format; convert it with SciPy's hb_read and mmwrite"},
    {"(#, #)\t", "", "SciPy's display of a sparse matrix; save it with save_npz or mmwrite"},
    {"", "coords\tvalues", "SciPy's display of a sparse matrix; save it with save_npz or mmwrite"},
    {"off", "", "an OFF mesh, which 'smith homology --facets' reads", Subject::complex},
    {"", "<graphml", "GraphML, which 'smith sandpile' reads", Subject::graph},
    {"graph [", "", "GML, which 'smith sandpile' reads", Subject::graph},
    {"p edge", "", "DIMACS, which 'smith sandpile' reads", Subject::graph},
    {"", "freegroup(", "a presentation, which 'smith abelianize' reads", Subject::presentation},
    {"generators:", "", "a presentation, which 'smith abelianize' reads", Subject::presentation},
}};
// clang-format on

const ForeignFormat* foreign_format_of(const Source& source) {
    const std::string opening = lowercase(opening_of(source.text));
    std::string_view rest = opening;
    const std::string_view first = take_content_line(rest);
    const auto* found = std::ranges::find_if(foreign_formats, [&](const ForeignFormat& format) {
        return match_start(first, format.start) && contains(opening, format.within);
    });
    return found == foreign_formats.end() || found->read_as == source.subject ? nullptr : found;
}

}  // namespace

void read_or_name_format(Source& source, const std::function<void()>& read) {
    const auto naming = [](const ForeignFormat& format) {
        return "the file looks like " + std::string(format.description);
    };
    // Above a matrix, any such marks are titles, which have their own rules.
    const ForeignFormat* format = source.subject == Subject::matrix ? nullptr : foreign_format_of(source);
    if (format != nullptr && !format->start.empty() && !format->within.empty()) source.fail(nullptr, naming(*format));
    const std::string_view text = source.text;
    try {
        read();
    } catch (const InputError& error) {
        source.text = text;
        format = foreign_format_of(source);
        if (format == nullptr) throw;
        throw InputError(error.what() + ("; " + naming(*format)));
    }
}

}  // namespace smith::detail
