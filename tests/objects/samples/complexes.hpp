// Files of complexes, with what they must give. They also seed the fuzzer.
#pragma once

#include "objects/samples/sample.hpp"

namespace smith::testing {

// clang-format off
/// Each is the boundary of a triangle, with a solid one attached.
inline const std::vector<const char*> facet_spellings{
    "1 2 3\n3 4\n1 4\n", "# facets\n\n0,1,2\r\n2,3,\r\n0,3,\r\n", "a\tb\tc\nc\td\na\td", "1;2;3\n3;4\n1;4", "1 2 3; 3 4; 1 4",
    "1 2 3 # solid\n3 4\n1 4\n4\n1 2", "[[1, 2, 3], [3, 4], [1, 4], []]", "[ [ 1 .. 3 ], [ 3, 4 ], [ 1, 4 ] ]",
    "[ [ 1, 3 .. 5 ], [ 5, 7 ], [ 1, 7 ] ]", "{0 1 2}\n{2 3}\n{0 3}\n", "{{1, 2, 3}, {3, 4}, {1, 4}}", "[1 2 3; 3 4; 1 4]",
    "[1 2 3\n 3 4\n 1 4]", "[('a', 'b', 'c'), ('c', 'd'), ('a', 'd',)]", "(1,2,3), (3,4), (1,4)",
    "K := SimplicialComplex([[1,2,3],\n[3,4],[1,4]]);;", "manifold_2_4_1=[[1,2,3],[3,4],[1,4]]",
    "{\"facets\": [[\"a b\", \"a\", \"b\"], [\"b\", \"\\\"\"], [\"a b\", \"\\\"\"]]}",
    "[((0, 0), (0, 1), (1, 1)), ((1,1), (1, 0)), ((0, 0), (1, 0))]", "New York,Rome,Oslo\nOslo,\"A, B\"\nNew York,\"A, B\"",
    "\xEF\xBB\xBF\u03B1 \u03B2 \u03B3\n\u03B3 \u03B4\n\u03B1 \u03B4", "100000000000000000000 2 3\n3 4\n100000000000000000000 4",
    "sage: X = SimplicialComplex([[1, 2, 3],\n....: [3, 4], [1, 4]], maximality_check=False)\nsage: X\nSimplicial complex with vertex set (1, 2, 3, 4) and 3 facets\nsage: X.homology()\n{0: 0, 1: Z, 2: 0}\nsage: ",
    "sage: X = some_complex(4)\nsage: X.facets()\n{(1, 4), (3, 4), (1, 2, 3)}", "gap> K := [[1,2,3],\n> [3,4],[1,4]];\n[ [ 1, 2, 3 ], [ 3, 4 ], [ 1, 4 ] ]\ngap>",
    "Simplicial complex with vertex set (1, 2, 3, 4) and facets {(1, 4), (3, 4), (1, 2, 3)}", "Out[2]: [(1, 2, 3), (3, 4), (1, 4)]",
    "import numpy as np\nfacets = [[1,2,3],[3,4],[1,4]]  # it's a list\nK = SimplicialComplex(facets)\n", "## lexicographic\nS^1_4_#12=[[1,2,3],[3,4],\n  [1,4]]\n",
    "topaz > $c = new SimplicialComplex(FACETS=>[[0,1,2],[2,3],[0,3]]);", "[frozenset({1, 2, 3}), frozenset({3, 4}), frozenset({1, 4})]",
    "{\"N_VERTICES\": 4, \"_type\": \"topaz::SimplicialComplex\", \"F_VECTOR\": [4, 5, 1], \"FACETS\": [[0, 1, 2], [2, 3], [0, 3]]}",
    "{\"name\": \"a: b\", \"faces\": [[\"\\u00e9\", \"\\ud835\\udd38\", \"a\\/b\"], [\"a/b\", \"x\\ty\"], [\"\u00e9\", \"x\\u0009y\"], [\"\U0001D538\"]]}",
    "```text\n[[1, 2, 3], [3, 4], [1, 4]]\n```\n", "sep=;\r\na, b;c;d\r\nd;e;\r\na, b;e;\r\n", "\"V1\",\"V2\",\"V3\"\n1,2,3\n3,4,\n1,4,", ",0,1,2\n0,1,2,3\n1,3,4,\n2,1,4,",
    "1.0 2.0 3.0\n3.0 4.0\n1.0 4.0", "10.0.0.1 a@b.c 1/2\n1/2 x-y\n10.0.0.1 x-y", "-1 1 -2\n-2 inf\n-1 inf", "* a^2 a*b\na*b b'\n* b'",
    "OFF 4 3 0\n0 0 0\n1 0 0 # right\n0 1 0\n-1 1e0 0\n3 0 1 2 255 0 0\n2 2 3\n2 0 3\n",
    "mtllib a.mtl\no Thing\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0 1\ns off\nf 1//1 2//1 -1//1\nv 0.5 1 1\nl 3 4 1\n",
};

inline const std::vector<ObjectSample> mesh_files{
    // Two quadrilaterals that share their rim make a sphere, though a diagonal of either is an edge of the other.
    {"OFF\n5 3 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n2 2 1\n4 0 1 2 3\n4 0 1 2 4\n4 0 3 2 4\n", "Z; 0; Z"},
    {"v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\nf 4 3 2 1\nl 1 3\n", "Z; Z; 0"},
    {"nOFF\n2 4 1 0\n0 0\n1 0\n0 1\n5 5\n3 0 1 2\n", "Z^2; 0; 0"},
};

inline const std::vector<ObjectSample> facet_refusals{
    {"# nothing\n", "empty"}, {"[[]]", "no facet"}, {"1 2\n3 4 3", "line 2: the facet has the vertex '3' twice"},
    {"[[1, 2],\n[2, 3]", "not closed"}, {"[[1, 2], 3]", "is not a list"}, {"[[1, 2]]\n[[3, 4]]", "line 2: '[[3, 4]]' follows"},
    {"[[0 1 2]\n ...\n [4 5 6]]", "line 2"}, {"1 2 ... 9", "leaves out"}, {"[[1, 2, ..., 9]]", "leaves out"},
    {"[[1 .. 2000000000]]", "ranges"}, {"[[New York, Rome]]", "quote"}, {"1 2 3, 2 3 4", "commas and spaces"},
    {"FACETS\n{0 1 2}\n{2 3}", "line 2: '{0 1 2}' is a list"}, {"1: 4 5\n2: 5 6", "label"},
    {"1,,2", "missing"}, {"a \"b c", "quotation mark"}, {"the list is [[1,2]]", "precedes"}, {"[[1, 2), [3]]", "missing"},
    {"%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "Matrix Market"},
    {"1 2 0.5\n2 3 0.75", "'0.5' is a fraction"}, {"1 2 3.0\n2 4 5.0", "float among integers"}, {"1,2,3\n3,4,NaN", "missing value"},
    {"n/a,2,3\n3,4,5", "missing value"}, {"1E+00,2\n2E+00,3", "float among integers"}, {"#DIV/0!,2\n2,3", "error value"}, {"1\t2\t#N/A\n2\t3\t4", "error value"},
    {"a*b*c, a*b*d, b*c*d", "monomials"}, {"<0 1>\n<1 2>", "another notation"}, {"1 -- 2\n2 -- 3", "another notation"}, {"1|2|3\n2|3|4", "occur once"},
    {"These are the facets of it\na b\nb c", "sentence"}, {"Moebius band\na b c\nb c d", "title"}, {"x,y,z\n0,1,2\n1,2,3\n", "heading"},
    {"dimension 1\n1 2\n2 3", "title"}, {"1 2\n2 3\nEND", "title"}, {"abc\nabd\nbcd", "run together"}, {"0\n1\n1\n0", "bitmap"},
    {"f 1 2 3\nf 1 2 4\nf 1 3 4", "OBJ"}, {"  0 1\n0 4 5\n1 5 6\n2 4 6", "pandas"}, {"0;1;0,5\n1;2;0,25", "decimals"},
    {"[((1,), 0), ((2,), 0), ((1, 2), 3)]", "beside its value"}, {"[[[1, 2], [2, 3]], [[1, 3], [3, 4]]]", "whole lists"}, {"[0,1]x[1,1]\n[0,0]x[1,2]", "CHomP"},
    {"Poset([[1, 2], [2, 3]])", "'Poset' is not known"}, {"K = SimplicialComplex([[1, 2]], from_characteristic_function=f)", "not understood"},
    {"sage: X = SimplicialComplex([[1, 2]])\nsage: X.add_face([2, 3])", "line 2: 'X.add_face"}, {"K := [[1, 2]];\nK[2] := [2, 3];", "line 2"},
    {"a=[[1,2]]\nb=[[2,3]]", "2 complexes: 'a', 'b'; --pick"}, {"{\"vertices\": [[0, 1]], \"faces\": [[0, 1]]}", "--pick"},
    {"{\"dimension\": 1, \"cubes\": [[0, 1]]}", "'dimension'"}, {"{\"_type\": \"polytope::Polytope<Rational>\", \"FACETS\": [[0, 1]]}", "no simplicial"},
    {"OFF\n3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "cut off"}, {"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", "line 6: the vertex 3"},
    {"OFF\n1 0 0\n0 0 0\n", "no face"}, {"v 0 0 0\nv 1 0 0\nl 1 2\ncurv 0 1 1 2\n", "line 4: 'curv'"},
    {"ply\nformat ascii 1.0\nend_header\n", "PLY"}, {"<graphml><graph/></graphml>", "smith sandpile"},
};

inline const std::vector<ObjectSample> facet_notes{
    {"v1,v2\n1,2", "heading"}, {"2 3\n1 2 4\n1 3 4", "size"}, {"4 2\n0 1 2\n1 2 3", "count"}, {"1 2\n01 3", "two vertices"},
    {"2 0 1\n2 1 3\n2 0 3", "if it is a count"}, {"1 2 3\n3 4 -1\n1 4 -1", "pads"}, {"(1, 2)\n(2, 3)\n", "cubes"}, {"12\n23", "isolated"},
    {"\u00FC a\nu\u0308 a", "accents"}, {"\uD55C a\n\u1112\u1161\u11AB a", "accents"}, {"\u212B a\n\u00C5 a", "accents"},
    {"v 0 0 0\nv 0 0 0\nl 1 2", "not joined"},
};

/// On the vertices a, b and c.
inline const std::vector<const char*> chain_and_map_files{
    "[a, b] - 2[a, c] + 3 * (b c)\n  Z/2: -[a]", "[[\"-1\", [\"a\", \"b\"]], [2, [b, c]]]",
    "a b\nb -> c\nc,a", "{'a': 'b', \"b\": c, c: a}", "[[a, b], [b, c], [c, a]]",
};
// clang-format on

}  // namespace smith::testing
