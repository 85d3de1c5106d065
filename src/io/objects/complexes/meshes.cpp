// OFF and Wavefront's OBJ. Their faces are polygons, so one of more than three corners is no simplex.
#include <algorithm>
#include <set>
#include <unordered_set>

#include "io/objects/complexes/complexes.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool is_coordinate(std::string_view token) { return has_digit(token) && consists_of(token, "0123456789+-.eE"); }

/// Without its comment.
std::string_view take_mesh_line(std::string_view& text) {
    std::string_view line = take_content_line(text);
    return trimmed(take_until(line, "#"));
}

class MeshBuilder {
public:
    /// The file counts its vertices from `first`.
    MeshBuilder(Source& source, std::size_t first) : source_(source), growth_(source), first_(first) {}

    [[nodiscard]] std::size_t vertices() const { return vertices_; }

    void add_vertex(std::string_view coordinates) {
        source_.tick(coordinates.data());
        std::size_t count = 0;
        for (std::string_view rest = coordinates, token; !(token = take_token(rest)).empty(); ++count) {
            if (!is_coordinate(token)) source_.fail(token.data(), excerpt(token) + " is not a coordinate");
        }
        if (count < 2) source_.fail(coordinates.data(), "a vertex needs its coordinates");
        constexpr std::size_t bytes_per_vertex = 100;
        growth_.add(bytes_per_vertex);
        if (!places_.insert(trimmed(coordinates)).second) {
            source_.note("place", coordinates.data(),
                         "vertices at one place are not joined; merge them if the mesh was cut along seams");
        }
        ++vertices_;
    }

    /// The vertex that the file calls so, counted from 0.
    std::uint32_t corner(const Integer& index, const char* at) const {
        if (vertices_ == 0) source_.fail(at, "a face comes before any vertex");
        return static_cast<std::uint32_t>(source_.bounded(index, first_, first_ + vertices_ - 1, "the vertex", at) -
                                          first_);
    }

    void add_face(OrientedSimplex corners, const char* at) {
        OrientedSimplex sorted = corners;
        std::ranges::sort(sorted);
        if (sorted.empty() || std::ranges::adjacent_find(sorted) != sorted.end())
            source_.fail(at, sorted.empty() ? "the face has no vertex" : "the face has a vertex twice");
        growth_.add(corners.size() * (corners.size() > 3 ? 3 * sizeof(OrientedSimplex) : sizeof(OrientedSimplex)));
        if (corners.size() <= 3) return complex_.facets.push_back(std::move(corners));
        source_.note("polygon", at,
                     "read a face of " + std::to_string(corners.size()) +
                         " vertices as a polygon, with a new vertex at its centre");
        // A polygon that is listed again, from either side, is the same face, as a triangle is.
        std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end());
        if (corners[1] > corners.back()) std::reverse(corners.begin() + 1, corners.end());
        polygons_.insert(std::move(corners));
    }

    SimplicialComplex finish() {
        if (complex_.facets.empty() && polygons_.empty()) source_.fail(nullptr, "the mesh has points, but no face");
        for (std::size_t v = 0; v < vertices_; ++v) complex_.names.push_back(std::to_string(first_ + v));
        // Diagonals could be edges of other faces already, which would change the groups. A cone cannot.
        for (const OrientedSimplex& polygon : polygons_) {
            const auto centre = static_cast<std::uint32_t>(complex_.names.size());
            complex_.names.push_back("c" + std::to_string(centre - vertices_ + 1));
            for (std::size_t i = 0; i < polygon.size(); ++i)
                complex_.facets.push_back({polygon[i], polygon[(i + 1) % polygon.size()], centre});
        }
        std::vector<bool> is_used(complex_.names.size());
        for (const OrientedSimplex& facet : complex_.facets) {
            for (const std::uint32_t v : facet) is_used[v] = true;
        }
        for (std::uint32_t v = 0; v < vertices_; ++v) {
            if (is_used[v]) continue;
            source_.note("unused", nullptr,
                         "the vertex " + complex_.names[v] + " lies in no face; each such is an isolated point");
            complex_.facets.push_back({v});
        }
        return std::move(complex_);
    }

private:
    Source& source_;
    Growth growth_;
    std::size_t first_;
    std::size_t vertices_ = 0;
    std::unordered_set<std::string_view> places_;
    std::set<OrientedSimplex> polygons_;
    SimplicialComplex complex_;
};

/// Letters before OFF announce more numbers for each vertex, and "n" their dimension before the counts.
bool is_off(std::string_view text) {
    std::string_view line = take_mesh_line(text);
    std::string_view mark = take_token(line);
    return take_suffix(mark, "OFF") && consists_of(mark, "STCN4n") && (line == " BINARY" || !has_letter(line));
}

SimplicialComplex read_off(Source& source) {
    std::string_view text = source.text;
    const auto next_line = [&](const char* missing) {
        const std::string_view line = take_mesh_line(text);
        if (line.empty()) source.fail_cut_off(missing);
        return line;
    };
    std::vector<std::string_view> header = tokens_of(take_mesh_line(text));
    const std::size_t counts = contains(header[0], 'n') ? 2 : 1;
    while (header.size() < counts + 2)
        std::ranges::copy(tokens_of(next_line("the counts are missing")), std::back_inserter(header));
    if (header.size() > counts + 3)
        source.fail(header.back().data(), "OFF has three counts: of vertices, faces and edges");
    const std::size_t vertices = source.dimension(header[counts]);
    const std::size_t faces = source.dimension(header[counts + 1]);
    MeshBuilder mesh(source, 0);
    while (mesh.vertices() < vertices) mesh.add_vertex(next_line("vertices are missing"));
    for (std::size_t i = 0; i < faces; ++i) {
        std::string_view line = next_line("faces are missing");
        const char* at = line.data();
        OrientedSimplex corners;
        for (const std::size_t count = source.dimension(take_token(line)); corners.size() < count;) {
            const std::string_view index = take_token(line);
            if (index.empty()) source.fail(at, "the face has fewer than its " + std::to_string(count) + " vertices");
            corners.push_back(mesh.corner(source.integer(index), at));
        }
        const std::vector<std::string_view> colour = tokens_of(line);
        if (colour.size() == 2 || colour.size() > 4 || !std::ranges::all_of(colour, is_coordinate))
            source.fail(at, excerpt(trimmed(line)) + " follows the face, and is no colour");
        mesh.add_face(std::move(corners), at);
    }
    if (const std::string_view line = take_mesh_line(text); !line.empty())
        source.fail(line.data(), excerpt(line) + " follows the last of the " + std::to_string(faces) + " faces");
    return mesh.finish();
}

bool describes_appearance(std::string_view keyword) {
    return is_one_of(keyword, {"vt", "vn", "vp", "o", "g", "s", "mg", "mtllib", "usemtl"});
}

/// A vertex with its coordinates comes first, and some face after it.
bool is_obj(std::string_view text) {
    std::string_view line;
    std::string_view keyword;
    do {
        line = take_mesh_line(text);
        keyword = take_token(line);
    } while (describes_appearance(keyword));
    const std::vector<std::string_view> coordinates = tokens_of(opening_of(line));
    if (keyword != "v" || coordinates.size() < 3 || !std::ranges::all_of(coordinates, is_coordinate)) return false;
    while (!text.empty()) {
        line = take_mesh_line(text);
        if (is_one_of(take_token(line), {"f", "l", "p"})) return true;
    }
    return false;
}

SimplicialComplex read_obj(Source& source) {
    MeshBuilder mesh(source, 1);
    for (std::string_view text = source.text, line; !(line = take_mesh_line(text)).empty();) {
        const std::string_view keyword = take_token(line);
        if (keyword == "v") mesh.add_vertex(line);
        if (keyword == "v" || describes_appearance(keyword)) continue;
        if (!is_one_of(keyword, {"f", "l", "p"}))
            source.fail(keyword.data(),
                        excerpt(keyword) + " is not read; of OBJ's elements, only points, lines and faces are");
        OrientedSimplex corners;
        for (std::string_view token; !(token = take_token(line)).empty();) {
            // The numbers after a slash choose a texture and a normal. A negative one counts from the last vertex.
            const Integer index = source.integer(take_until(token, "/"), keyword.data());
            corners.push_back(mesh.corner(index < 0 ? index + mesh.vertices() + 1 : index, keyword.data()));
        }
        const std::size_t size = keyword == "f" ? corners.size() : keyword == "l" ? 2 : 1;
        if (corners.size() < size) source.fail(keyword.data(), "the element has too few vertices");
        for (auto first = corners.begin(); corners.end() - first >= static_cast<std::ptrdiff_t>(size); ++first)
            mesh.add_face({first, first + static_cast<std::ptrdiff_t>(size)}, keyword.data());
    }
    return mesh.finish();
}

}  // namespace

std::optional<SimplicialComplex> read_mesh(Source& source) {
    if (is_off(source.text)) return read_off(source);
    if (is_obj(source.text)) return read_obj(source);
    return std::nullopt;
}

}  // namespace smith::detail
