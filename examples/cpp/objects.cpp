// The groups of a simplicial complex, a graph and a presentation.
#include <iostream>
#include <smith/graph.hpp>
#include <smith/presentation.hpp>
#include <smith/simplicial.hpp>

int main() {
    const smith::SimplicialComplex circle{{{0, 1}, {1, 2}, {0, 2}}};
    std::cout << smith::simplicial_homology(circle, {.modulus = 6})[1].to_string() << '\n';  // Z/6

    const smith::SimplicialFaces faces = smith::simplicial_faces(circle);
    const smith::HomologyBasis h1 = smith::homology_bases(faces.boundaries)[1];
    const smith::SparseMatrix twice_around = faces.row({{2, {0, 1}}, {2, {1, 2}}, {2, {2, 0}}}, 1);
    std::cout << h1.coordinates(twice_around).dense()(0, 0) << '\n';  // 2 or -2

    const smith::SandpileGraph triangle{.vertices = 3, .edges = {{0, 1}, {1, 2}, {2, 0}}};
    std::cout << smith::sandpile_group(triangle).to_string() << '\n';  // Z/3

    const smith::GroupPresentation modular = smith::parse_presentations("< s, t | s^2, (st)^3 >")[0];
    const smith::SparseBasis basis = smith::abelianization_basis(modular);
    std::cout << basis.group.to_string() << " = <" << modular.spell(basis.generators)[0] << ">\n";  // Z/6 = <t>
}
