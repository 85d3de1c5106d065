// Files of graphs, with what they must give. They also seed the fuzzer.
#pragma once

#include "objects/samples/sample.hpp"

namespace smith::testing {

// clang-format off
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
    {"```\nBw\n```@G_@?G?_@?@??_?G?@??C??G??G??C??@???G???_??@???@????_???G???@????C????G????G????C????@\n```\n", "Z/3; 0"},
    {"'C~'", "(Z/4)^2"}, {"\"Bw\"\r\n\"C\\\"\r\n", "Z/3; Z/3"}, {"['C~', 'C\\\\']", "(Z/4)^2; Z/3"}, {"b'>>graph6<<Bw\\n'", "Z/3"},
    {"sage: G = Graph('Bw')", "Z/3"}, {"DiGraph('B\\\\o')", "Z/3"}, {">>> g = make()\n>>> list(g.edges)\n[(0, 1), (0, 2), (1, 2)]", "Z/3"},
    {"[(0, 1, None), (1, 2, None), (0, 2, 2)]", "Z/5"}, {"Graph([(0, 1), (1, 0)], multiedges=True)", "Z/2"}, {"nx.DiGraph([(0, 1), (1, 0)])", "0"},
    {"{0: [1, 2], 1: [2]}", "Z/3"}, {"{\"a\": [\"b\", \"b\"], \"b\": [\"a\", \"a\"]}", "Z/2"}, {"Graph({0: [1, 2], 1: [0, 2]})", "Z/3"},
    {"{0: {1: 4}, 1: {0: 4}, 2: {}}", "Z/4"}, {"{0: {1: {0: {}, 1: {'weight': 2}}}, 1: {0: {0: {}, 1: {'weight': 2}}}}", "Z/3"},
    {"{(0, 0): {(0, 1), (1, 1)}, (0, 1): [(1, 1)], (1, 1): set()}", "Z/3"}, {"Digraph([[2, 2], [1, 1, 1, 1]]);", "Z/2"},
    {"1: 2 3\n2: 1 3\n3: 1 2\n\n1: 2 2\n2: 1, 1\n", "Z/3; Z/2"}, {"a: b c\nb: [c]", "Z/3"}, {"\nGraph 1, order 3.\n  0 : 1\n     2;\n  1 : 0 2;\n  2 : 0 1;\n", "Z/3"},
    {"1:2 1:3\n1:3 2:3\n2:3 1:2", "Z/3"}, {"[[\"\u00e9\", \"a\"], [\"a\", \"b\"], [\"b\", \"\\u00e9\"]]", "Z/3"},
    {"{\"directed\": true, \"graph\": {}, \"nodes\": [{\"id\": 0}], \"links\": [{\"weight\": 4, \"source\": 0, \"target\": 1}, {\"source\": 1, \"target\": 0, \"weight\": 6}]}", "Z/2"},
    {"{\"_type\": \"graph::Graph<Undirected>\", \"ADJACENCY\": [[1, 2], [0, 2], [0, 1]]}", "Z/3"}, {"{\"g\": [[1, 2, 5]]}", "Z/5"},
    {"Weight,Target,Source,Type,Id,Label\n4,a,b,Directed,0,\n6,b,a,Directed,1,x\n", "Z/2"}, {",source,target\n0,7,8\n1,8,9\n2,9,7", "Z/3"},
    {"\"V1\" \"V2\" \"w\"\n\"1\" 5 6 7\n", "Z/7"}, {"   source  target\n0       5       6\n1       6       5\n", "Z/2"}, {"source target\n5 6 7", "Z/7"},
    {"# id source target\n7 1 2\n8 1 2", "Z/2"}, {"sep=|\nNew York|Rome|3", "Z/3"}, {"u v\nv w\nw u", "Z/3"}, {"1 2 3\n2 3 1\n3 4 2\n", "Z/6"},
    {"# not a directed graph\n1 2 2", "Z/2"},
    {"Creator \"a [b\"\ngraph\n[\n edge [ source 1 target 2 weight 4.0 ]\n directed 1 # one way\n node [ id 1 graphics [ x 0.5 ] ] node [ id 2 ]\n edge [ source 2 target 1 weight 6 ] ]", "Z/2"},
    {"<graphml><key id='w' for='edge' attr.name='weight'><default>2</default></key><graph edgedefault='undirected'><node id='a'><graph><node id='b'/></graph></node>"
     "<edge source='a' target='b'/><edge source='b' target='a'><data key='w'> 3 </data></edge></graph><graph/></graphml>", "Z/5; 0"},
    {"/* a -- z */ strict graph \"g\" { rankdir=LR; node [shape=box]; a:n -- b -- \"c\" -- a; b -- a // again\n }", "Z/3"},
    {"graph{{a b}--{c d}}", "Z/4"}, {"graph { subgraph s { edge [weight=5]; 1 -- 2 } 3 -- 4; \"x\" + \"y\" -- <xy> } digraph { a -> b [weight=4] b -> a [weight=6] }", "Z/5; Z/2"},
};

inline const std::vector<ObjectSample> graph_refusals{
    {"\n", "empty"}, {"CF\nCUU\n", "line 2: as graph6 the line has 4 vertices"}, {"CF\n\nC 1\n", "line 3: ' ' is not"},
    {"Bx\n", "past its last edge"}, {"~~~~~~~~\n", "2147483647 vertices"}, {":CwI\n;ov\n", "line 2: incremental"}, {"~?", "cut off"},
    {"1 2\n2 3 -1", "line 2: the multiplicity '-1' is negative"}, {"1 2 0.5", "line 1"}, {"1-2\n2-3", "alone"},
    {"0 1 1 0\n1 0 0 1\n", "adjacency"}, {"a -> b", "directed"}, {"x y\na: b c", "label"}, {"a b {'color': 1}", "weight"},
    {"p edge 3 3\ne 1 2\n", "said to have 3"}, {"p edge 3 1\ne 1 4\n", "line 2: the vertex 4"}, {"p edge 3 2\ne 1 2\na 2 3\n", "both"},
    {"%%MatrixMarket matrix coordinate integer general\n2 2 1\n2 1 1\n", "row 1, column 2 differs"},
    {"%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 -1\n", "negative"},
    {"%%MatrixMarket matrix coordinate integer general\n2 3 0\n", "square"},
    {"a\nb c\nd: e", "label"}, {"1\n2\n3", "no edge"}, {"0110\n1001\n1001\n0110", "no edge"}, {"CWxo", "digraph6"}, {"C~,K4\nC^,diamond", "graph6"},
    {"2 3 4\n1 3 4\n1 2 4\n1 2 3", "neighbours of each vertex"}, {"[[1,2,3],[0,2,3],[0,1,3],[0,1,2]]", "neighbours of each vertex"},
    {"4 4\n2 4\n1 3\n2 4\n1 3", "METIS"}, {"0 1 2\n1 2\n2", "a vertex and its neighbours"}, {"0 1 3\n1 0 2\n2 1 3\n3 0 2", "a vertex and its neighbours"},
    {"0 1\n1 {}\n1 0", "multiline"}, {"from,to,distance\n1,2,30", "'distance' is not read"}, {"# source target time\n1 2 30", "'time'"},
    {"source target\n0 5 6\n1 6 7", "their numbers"}, {"\"1\" 5 6\n\"2\" 6 7", "their numbers"}, {"V1 V2\n1 5 6\n2 6 7", "their numbers"}, {"Some graph 10\n1 2\n2 3", "title"}, {"directed\n1 2\n2 1", "title"},
    {"% bip\n1 1\n1 2", "KONECT"}, {"% asym unweighted\n1 2", "--directed"}, {"# Directed graph\n1 2", "--directed"}, {"*Arcs\n1 2", "Pajek"},
    {"# a\nb 2\nc 3\n# b\nc 4", "LGL"}, {"0.5 1.5\n2.5 1.5", "fraction"}, {"[((0, 1), 5), ((1, 2), 6)]", "beside its weight"},
    {"Poset([(1, 2)])", "not known"}, {"MultiEdgeView([(0, 1, 0), (0, 1, 1)])", "not known"}, {"nx.Graph([(0, 1), (1, 0)])", "listed twice"},
    {"Graph([[0, 1, 2], [(0, 1), (1, 2)]])", "among numbers"}, {"G = Graph([(0, 1)])\nG.add_edge(1, 2)", "line 2"},
    {"{0: [1, 2], 1: [0], 2: []}", "'0' lists '2' more often"}, {"{0: [1], 0: [2]}", "two lists"}, {"{'a': [('b', 2)], 'b': [('a', 2)]}", "no vertex"},
    {"{\"source\": [1, 2], \"target\": [2, 3]}", "keys are words"}, {"{\"edges\": [[1, 2]], \"bipartite\": true}", "'bipartite'"},
    {"1: 2\n1: 3", "two lists"}, {"1: 2:5 3:6", "no vertex"}, {"name: prism\nsize: six", "no lists of neighbours"},
    {"graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "no node has the id '2'"}, {"graph [ node [ id 1 ]", "not closed"},
    {"<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"}, {"<graphml>\n<graph>\n</graphml>", "line 3"},
    {"<graphml><graph edgedefault='directed'><edge source='a' target='b'/><edge source='a' target='b' directed='false'/></graph></graphml>", "both"},
    {"graph { a -> b }", "'--'"}, {"digraph { a -> b [dir=both] }", "dir=both"}, {"graph { a -- b", "cut off"}, {"graph { a -- b [weight=0.5] }", "0.5"},
};

inline const std::vector<ObjectSample> graph_notes{
    {"source,target,weight\na,b,\nb,c,3\nc,a,5", "an empty multiplicity"},
    {"1 2\n2 1", "both ways"}, {"3 2\n1 2\n2 3", "counts the vertices"}, {"0 1 1\n1 0 1\n1 1 0", "adjacency"}, {"0 2 3\n2 0 5\n3 5 0", "adjacency"},
    {"[(0, 1, 0), (0, 1, 1)]", "no edge"}, {"1 7 8\n2 8 9\n3 9 6\n4 6 7", "numbers the rows"}, {"2 4\n1 3\n2 4\n1 3", "neighbours"},
    {"{0: [1]}", "undirected"}, {"# links, all directed\n1 2", "both ways"}, {"graph [ node [ id 1 ] edge [ source 1 target 1 value 3 ] ]", "'value'"},
};
// clang-format on

}  // namespace smith::testing
