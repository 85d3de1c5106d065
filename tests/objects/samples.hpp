// Files of complexes, graphs and presentations, with what they must give. They also seed the fuzzer.
#pragma once

#include <vector>

namespace smith::testing {

/// A text, and its groups or a part of its refusal.
struct ObjectSample {
    const char* text;
    const char* expected;
};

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
};

inline const std::vector<ObjectSample> facet_refusals{
    {"# nothing\n", "empty"}, {"[[]]", "no facet"}, {"1 2\n3 4 3", "line 2: the facet has the vertex '3' twice"},
    {"[[1, 2],\n[2, 3]", "not closed"}, {"[[1, 2], 3]", "is not a list"}, {"[[1, 2]]\n[[3, 4]]", "line 2: '[[3, 4]]' follows"},
    {"[[0 1 2]\n ...\n [4 5 6]]", "line 2"}, {"1 2 ... 9", "leaves out"}, {"[[1, 2, ..., 9]]", "leaves out"},
    {"[[1 .. 2000000000]]", "ranges"}, {"[[New York, Rome]]", "quote"}, {"1 2 3, 2 3 4", "commas and spaces"},
    {"FACETS\n{0 1 2}\n{2 3}", "line 2: '{0 1 2}' is a list"}, {"1: 4 5\n2: 5 6", "label"},
    {"1,,2", "missing"}, {"a \"b c", "quotation mark"}, {"sage: K = Complex([[1,2]])", "precedes"}, {"[[1, 2), [3]]", "missing"},
    {"%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "Matrix Market"},
};

/// What nauty and NetworkX wrote, and what people type.
inline const std::vector<ObjectSample> graph_files{
    {">>graph6<<CF\nCU\nCV\nC]\nC^\nC~\n", "0; 0; Z/3; Z/4; Z/8; (Z/4)^2"},
    {">>sparse6<<:CwI\n:Co`\n:Co`V\n:CoKN\n:CoKI\n:CcKI\n", "0; 0; Z/3; Z/4; Z/8; (Z/4)^2"},
    {":I`ES@obGkqegW~\r\n", "Z/2 + (Z/10)^3"}, {"&BH?\n&BGO\n", "0; 0"}, {"?\n@\nA_", "0; 0; 0"},
    {":~?@E_GEA_wQD`g]GaWiJbGuMbxAPchMSdXYVeHeYexq\\fh}_gYIbhIUehyahiimkjYynkJEqkzQtlj]wmZiznJu}n{B@okM?PN", "Z/70"},
    {"c Graph 1\np edge 3 2\ne 1 3\ne 2 3\nc Graph 2\np edge 3 3\ne 1 2\ne 1 3\ne 2 3\n", "0; Z/3"},
    {"p sp 2 2\na 1 2 4\na 2 1 6\n", "Z/2"}, {"p edge 2000000000 1\ne 1 2000000000 5\n", "Z/5"},
    {"(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n(1, 0) (1, 1) {}\n", "Z/4"},
    {"[((0, 0), (1, 0)), ((0, 0), (0, 1)), ((0, 1), (1, 1)), ((1, 0), (1, 1))]", "Z/4"},
    {"a b {'weight': 2.0}\n", "Z/2"}, {"[('a', 'b', {'weight': 2.0})]", "Z/2"}, {"EdgeView([('a', 'b')])", "0"},
    {"source,target,weight\na,b,2.0\n", "Z/2"}, {"0 1\n1 2\n2 0\n2 2\n7\n", "Z/3"}, {"a b\nb a\nc d 3\n", "Z/6"},
    {"c p\np e\ne c\n", "Z/3"}, {"a -- b\nb -- c\nc -- a 1", "Z/3"}, {"x y 100000000000000000000000", "Z/100000000000000000000000"},
    {"%%MatrixMarket matrix coordinate pattern symmetric\n4 4 4\n2 1\n3 1\n3 2\n3 3\n", "Z/3"},
    {"%%MatrixMarket matrix array integer general\n2 2\n9\n5\n5\n0\n", "Z/5"},
};

inline const std::vector<ObjectSample> graph_refusals{
    {"\n", "empty"}, {"CF\nCUU\n", "line 2: as graph6 the line has 4 vertices"}, {"CF\n\nC 1\n", "line 3: ' ' is not"},
    {"Bx\n", "past its last edge"}, {"~~~~~~~~\n", "2147483647 vertices"}, {":CwI\n;ov\n", "line 2: incremental"}, {"~?", "cut off"},
    {"1 2\n2 3 -1", "line 2: the multiplicity '-1' is negative"}, {"1 2 0.5", "line 1"}, {"1-2\n2-3", "alone"},
    {"0 1 1 0\n1 0 0 1\n", "adjacency"}, {"a -> b", "directed"}, {"a: b c", "label"}, {"a b {'color': 1}", "weight"},
    {"p edge 3 3\ne 1 2\n", "said to have 3"}, {"p edge 3 1\ne 1 4\n", "line 2: the vertex 4"}, {"p edge 3 2\ne 1 2\na 2 3\n", "both"},
    {"%%MatrixMarket matrix coordinate integer general\n2 2 1\n2 1 1\n", "row 1, column 2 differs"},
    {"%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 -1\n", "negative"},
    {"%%MatrixMarket matrix coordinate integer general\n2 3 0\n", "square"},
};

inline const std::vector<ObjectSample> presentation_files{
    {"< a, b | a^2, (a*b)^3 = b, [a, b] >", "Z/4"}, {"<a,b|a^4,b^2,abab^-1>", "(Z/2)^2"}, {"<a, b : ab^2, a^3>", "Z/6"},
    {"<s, t | (st)^2 = s^3 = t^5>", "0"}, {"<a, b | a^2 = b^4 = 1>", "Z/2 + Z/4"}, {"<a, b | a^2 = b^4>", "Z + Z/2"},
    {"<a>\n< | >\n<a, b | >; <a | a^0, e>", "Z; 0; Z^2; Z"}, {"\u27E8a, b \u2223 a\u2074, b\u207B\u00B9\u00B2\u27E9", "Z/4 + Z/12"},
    {"$\\langle x_{1}, x_2 \\mid x_1^{4} = x\u2082^{\u22126} = 1 \\rangle$.", "Z/2 + Z/12"},
    {"\\pi_1(K) = \\left\\langle \\sigma_1,\\sigma_2 \\,\\middle|\\, \\sigma_1\\sigma_2\\sigma_1 = \\sigma_2\\cdot\\sigma_1\\sigma_2 \\right\\rangle", "Z"},
    {"G<a,b> := Group<a,b | a^2, b^(-3), (a,b)>;", "Z/6"}, {"Finitely presented group < x0, x1 | x0**2, x1^x0 >", "Z/2"},
    {"<f1, f2 | (f1^-1*f2^-1*f1*f2)^2, f2^-1*f1*f2>", "Z"}, {"<a, b | Comm(a, b^2), a^-b*a^4, [ab]^2/b^7>", "Z/15"},
    {"<x1, x11 | x1x11^2, x11x1^5>", "Z/9"}, {"<a, b | aaBBB, abAB>", "Z"}, {"<a, A | aaAA>", "Z + Z/2"}, {"<e | e^3>", "Z/3"},
    {"<a | ((a^1000000000000)^-1000000000000)^{10^{6}}>", "Z/1000000000000000000000000000000"}, {"<a | a^{2*3 - 2^4}>", "Z/10"},
    {"<a, b, ab | a*b = ab, ab^2>", "Z + Z/2"}, {"a, b | a^2,\n b^3", "Z/6"}, {"<a, a' | a'a^2a'>", "Z + Z/2"},
    {"<x, y | 6x \u2013 4y = 0, 2(x + y)>", "Z/2 + Z/10"}, {"6x + 4y = 0", "Z + Z/2"},
    {"7x + 5y + 2z = 0\n3x + 3y = 0; 13x + 11y + 2z = 0.", "Z + Z/6"}, {"2*a = 4 b = c*8, 2^3 a", "Z/2 + Z/4 + Z/32"},
    {"\\begin{cases} 2e_1 &= 0 \\\\ -3 e2 + e1 &= -(e1 - 0) \\end{cases}", "Z/6"}, {"2x +\n 2y # one\n-4y", "Z/2 + Z/4"},
};

inline const std::vector<ObjectSample> presentation_refusals{
    {"<a, b, ab | ab^2>", "'ab' is ambiguous: it may be 'ab' or 'a*b'"}, {"<a, ab, ba | aba>", "'ab*a' or 'a*ba'"},
    {"<a | a^2^3>", "'(a^2)^3' or 'a^(2^3)'"}, {"<a, b, c | a^bc>", "'(a^b)c' or 'a^(bc)'"}, {"<a, b, c | a/bc>", "'a/(bc)'"},
    {"<a, b | a^2\nb^2>", "line 2: the line may start"}, {"<a | a^n>", "'n' is not a generator"}, {"<a, b | a2b>", "'a2b'"},
    {"<x1, ..., xn | >", "leaves out"}, {"<a, a | >", "twice"}, {"<a | (a>", "')'"}, {"<a | a^2", "cut off"}, {"<a | a,, a>", "generator"},
    {"<a | a^{9^{9^{9}}}>", "digits"}, {"<a | a^{2^{-1}}>", "negative power"}, {"<a | a> / <b>", "new line"}, {"2x = 0\n<a | a>", "line 1"},
    {"F(a, b)/<a, b>", "a presentation"},
    {"x + y = 1", "constant"}, {"x^2 + y", "not linear"}, {"x*y = 0", "not linear"}, {"1.5x", "integer"}, {"x/2 = y", "integer"},
    {"<x | 2y>", "'y' is not a generator"}, {"2x = 0 (mod 5)", "line 1"}, {"2x + ", "cut off"}, {"x @ y", "no meaning"},
};

/// On the vertices a, b and c.
inline const std::vector<const char*> chain_and_map_files{
    "[a, b] - 2[a, c] + 3 * (b c)\n  Z/2: -[a]", "[[\"-1\", [\"a\", \"b\"]], [2, [b, c]]]",
    "a b\nb -> c\nc,a", "{'a': 'b', \"b\": c, c: a}", "[[a, b], [b, c], [c, a]]",
};
// clang-format on

}  // namespace smith::testing
