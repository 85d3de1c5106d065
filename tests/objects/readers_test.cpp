#include <gtest/gtest.h>

#include "io/objects/complexes/complexes.hpp"
#include "io/objects/document.hpp"
#include "objects/samples/complexes.hpp"
#include "objects/samples/graphs.hpp"
#include "objects/samples/presentations.hpp"
#include "smith/error.hpp"
#include "smith/graph.hpp"
#include "smith/presentation.hpp"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

std::string joined(const std::vector<AbelianGroup>& groups) {
    std::string text;
    for (const AbelianGroup& group : groups) text += (text.empty() ? "" : "; ") + group.to_string();
    return text;
}

template <class Read>
void expect_refusals(const std::vector<ObjectSample>& samples, Read read) {
    for (const auto& [text, cause] : samples) {
        try {
            read(text);
            ADD_FAILURE() << "accepted " << text;
        } catch (const InputError& error) {
            EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << text << "\n" << error.what();
        }
    }
}

/// The text, and as Windows saves it: with its line ends, with a byte-order mark, and in UTF-16.
std::vector<std::string> as_saved(std::string_view text) {
    std::string windows;
    for (const char c : text) windows += c == '\n' && !windows.ends_with('\r') ? "\r\n" : std::string(1, c);
    std::vector<std::string> all{std::string(text), windows, "\xEF\xBB\xBF" + windows + "\r\n"};
    if (std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; })) return all;
    all.emplace_back("\xFF\xFE");
    for (const char c : windows) all.back() += {c, '\0'};
    return all;
}

template <class Groups>
void expect_groups(const std::vector<ObjectSample>& samples, Groups groups_of) {
    for (const auto& [text, expected] : samples) {
        for (const std::string& saved : as_saved(text)) {
            std::string found;
            try {
                found = joined(groups_of(saved));
            } catch (const InputError& error) {
                found = error.what();
            }
            EXPECT_EQ(found, expected) << printable(saved);
            if (found != expected) break;
        }
    }
}

/// Collects the notes of a read.
struct Listener {
    std::string notes;
    ReadOptions reading{.on_note = [this](const std::string& note) { notes += note; }};
};

TEST(ObjectReaders, Facets) {
    for (const char* text : facet_spellings) {
        expect_groups({{text, "Z; Z; 0"}}, [](const std::string& saved) {
            const SimplicialComplex complex = parse_facets(saved);
            EXPECT_EQ(complex.names.size(), 4) << saved;
            return simplicial_homology(complex);
        });
    }
    expect_groups(mesh_files, [](const std::string& text) { return simplicial_homology(parse_facets(text)); });
    expect_refusals(facet_refusals, [](const char* text) { parse_facets(text); });
}

TEST(ObjectReaders, NumbersAreSortedAndNamesAreNot) {
    EXPECT_EQ(parse_facets("10 9\n2 9").names, (std::vector<std::string>{"2", "9", "10"}));
    EXPECT_EQ(parse_facets("10 9\n2 9").facets, (std::vector<OrientedSimplex>{{2, 1}, {0, 1}}));
    EXPECT_EQ(parse_facets("b 9 \"a\"\"\"").names, (std::vector<std::string>{"b", "9", "a\""}));
}

TEST(ObjectReaders, Graphs) {
    expect_groups(graph_files, [](const std::string& text) { return sandpile_groups(parse_graphs(text)); });
    expect_refusals(graph_refusals, [](const char* text) { parse_graphs(text); });
}

TEST(ObjectReaders, SinksGoByTheFilesNames) {
    EXPECT_EQ(parse_graphs("7 3\n3 x", {.sink = "3"})[0].sink, 1);
    EXPECT_EQ(parse_graphs("C~", {.sink = "3"})[0].sink, 3);
    EXPECT_EQ(parse_graphs("p edge 3 0", {.sink = "3"})[0].sink, 2);
    EXPECT_EQ(parse_graphs("[0, 1; 0, 0]", {.directed = true, .sink = "2", .file = {Format::pari}})[0],
              (SandpileGraph{2, {{0, 1}}, true, 1}));
    for (const char* text : {"7 4", "Bw", "p edge 2 0"}) EXPECT_THROW(parse_graphs(text, {.sink = "3"}), InputError);
}

TEST(ObjectReaders, Presentations) {
    expect_groups(presentation_files, [](const std::string& text) {
        std::vector<AbelianGroup> groups;
        for (const GroupPresentation& found : parse_presentations(text)) groups.push_back(abelianization(found));
        return groups;
    });
    expect_refusals(presentation_refusals, [](const char* text) { parse_presentations(text); });
    for (const char* start : {"<a | ", "<a | a^", "2"}) {
        EXPECT_THROW(parse_presentations(start + std::string(100'000, '(') + "1" + std::string(100'000, ')')),
                     InputError);
    }
}

TEST(ObjectReaders, WhatIsSpelledReadsBack) {
    Random random(1);
    for (const bool additive : {false, true}) {
        const GroupPresentation original{
            {"a", "x_{1}", "x_{11}", "\\beta"}, SparseMatrix(random_matrix(random, 9, 4, 2)), additive};
        std::string text = "< a, x_{1}, x_{11}, \\beta | ";
        for (const std::string& word : original.spell(original.relations)) text += word + ", ";
        EXPECT_EQ(parse_presentations(text + ">")[0], original) << text;
    }
}

TEST(ObjectReaders, DoubtsAreNoted) {
    const auto expect_notes = [](const std::vector<ObjectSample>& samples, auto read) {
        for (const auto& [text, note] : samples) {
            Listener listener;
            EXPECT_NO_THROW(read(text, listener.reading)) << text;
            EXPECT_NE(listener.notes.find(note), std::string::npos) << text << "\n" << listener.notes;
        }
    };
    expect_notes(facet_notes, [](const char* text, auto& reading) { parse_facets(text, reading); });
    expect_notes(graph_notes, [](const char* text, auto& reading) { parse_graphs(text, {.file = reading}); });
    expect_notes(presentation_notes, [](const char* text, auto& reading) { parse_presentations(text, reading); });
}

TEST(ObjectReaders, PlainFilesGetNoNote) {
    Listener listener;
    for (const char* text : {"1 5\n5 6\n6 1", "a b c\nb c d", "[[0, 1, 2], [1, 2, 3]]",
                             "\u00E9 \u00FC\ne\u0300x u\u0308y", "5 6 7\n7 8\n8 9"})
        parse_facets(text, listener.reading);
    for (const char* text :
         {"1 3\n2 3\n2 1", "0 1 5\n1 2 6\n2 3 7\n3 4 8", "a b\nb c 2", "1: 2\n2: 1", "graph { a -- b }"})
        parse_graphs(text, {.file = listener.reading});
    for (const char* text : {"G = <a, b | [a, b]>", "x = 2y\n3x = y", "Generators:\n a\nRelators:\n aA"})
        parse_presentations(text, listener.reading);
    EXPECT_EQ(listener.notes, "");
}

TEST(ObjectReaders, OneObjectIsPicked) {
    EXPECT_EQ(parse_facets("a#1=[[1,2]]\nb#2=[[3]]", {.pick = "b#2"}).names, std::vector<std::string>{"3"});
    EXPECT_EQ(parse_facets("{\"vertices\": [[0.5]], \"faces\": [[7]]}", {.pick = "faces"}).names,
              std::vector<std::string>{"7"});
    for (const char* text : {"A_\nBw\nC~", "p edge 1 0\np edge 3 0\np edge 4 0", "graph {a} graph {a b c}",
                             "G = {0: [1]}\nH = {0: [1, 2]}"}) {
        const std::vector<SandpileGraph> graphs = parse_graphs(text, {.file = {.pick = "2"}});
        ASSERT_EQ(graphs.size(), 1) << text;
        EXPECT_EQ(graphs[0].vertices, 3) << text;
        EXPECT_THROW(parse_graphs(text, {.file = {.pick = "4"}}), InputError) << text;
    }
    EXPECT_EQ(parse_presentations("G = <a | >\nH = <b | >", {.pick = "H"})[0].generators,
              std::vector<std::string>{"b"});
    EXPECT_THROW(parse_facets("1 2", {.pick = "K"}), InputError);
}

TEST(ObjectReaders, TheFileStatesTheDirection) {
    for (const char* text :
         {"graph { a -- b }", "Graph([(0, 1)])", "graph [ directed 0 ]", "{\"directed\": false, \"edges\": []}"})
        EXPECT_THROW(parse_graphs(text, {.directed = true}), InputError) << text;
    EXPECT_EQ(parse_graphs("# Directed graph\n1: 2", {.directed = true})[0], (SandpileGraph{2, {{0, 1}}, true}));
    EXPECT_EQ(parse_graphs("graph [ node [ id 0 label \"1\" ] node [ id 1 label \"&#233;\" ] ]", {.sink = "1"})[0].sink,
              0);
    EXPECT_EQ(parse_graphs("graph [ node [ id 0 ] node [ id 1 label \"&#233;\" ] ]", {.sink = "\u00E9"})[0].sink, 1);
}

TEST(ObjectReaders, AnExponentMayHaveAllItsDigits) {
    const Integer exponent = parse_presentations("<a | a^{10^{9999999}}>")[0].relations.entries()[0].value;
    EXPECT_EQ(exponent % 9, 1);
    EXPECT_EQ(parse_presentations("<a | a^{1^{99999999999999999999}}>")[0].relations.entries()[0].value, 1);
}

TEST(ObjectReaders, ChainsAndMaps) {
    const std::vector<std::string> names{"a", "b", "c"};
    const SimplicialFaces faces = simplicial_faces({{{0, 1, 2}}, names});
    const ReadOptions reading;
    detail::Document document("", detail::Subject::complex, reading, default_options);
    const auto first_row = [&](const char* text) {
        document.open(text);
        return faces.row(detail::read_chain_lines(document.source, names)[0], 1).dense();
    };
    const auto images = [&](const char* text) {
        document.open(text);
        return detail::read_vertex_pairs(document.source, names, names);
    };
    EXPECT_EQ(first_row(chain_and_map_files[0]), (Matrix{{1, -2, 3}}));
    EXPECT_EQ(first_row(chain_and_map_files[1]), (Matrix{{-1, 0, 2}}));
    EXPECT_EQ(first_row("[c, a] + [a, b] + [b, a]"), (Matrix{{0, -1, 0}}));
    for (std::size_t i = 2; i < 5; ++i) EXPECT_EQ(images(chain_and_map_files[i]), (OrientedSimplex{1, 2, 0}));
    expect_refusals({{"[a, d]", "'d' is not a vertex"},
                     {"[a, b] [b, c]", "+ or -"},
                     {"[a, b] + [a]", "not a face"},
                     {"[a, a]", "not a face"}},
                    first_row);
    expect_refusals({{"a a\nb b", "'c' has no image"}, {"a a\na b", "two images"}, {"a b c", "its image"}}, images);
}

TEST(ObjectReaders, MemoryIsLimited) {
    std::string long_word = "<a | (";
    for (int i = 0; i < 2000; ++i) long_word += "a ";
    EXPECT_THROW(parse_presentations(long_word + ")^{10^{20000}}>", {}, {.max_memory = 1'000'000}), ResourceError);
    EXPECT_THROW(parse_facets("[[1 .. 1000000]]", {}, {.max_memory = 1'000'000}), ResourceError);
    EXPECT_THROW(parse_graphs("~?Ng" + std::string(83'250, '~'), {}, {.max_memory = 1'000'000}), ResourceError);
}

}  // namespace
}  // namespace smith::testing
