#include <gtest/gtest.h>

#include "io/objects/complexes/complexes.hpp"
#include "io/objects/document.hpp"
#include "objects/samples.hpp"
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

/// Collects the notes of a read.
struct Listener {
    std::string notes;
    ReadOptions reading{.on_note = [this](const std::string& note) { notes += note; }};
};

TEST(ObjectReaders, Facets) {
    for (const char* text : facet_spellings) {
        const SimplicialComplex complex = parse_facets(text);
        EXPECT_EQ(complex.names.size(), 4) << text;
        EXPECT_EQ(joined(simplicial_homology(complex)), "Z; Z; 0") << text;
    }
    expect_refusals(facet_refusals, [](const char* text) { parse_facets(text); });
}

TEST(ObjectReaders, NumbersAreSortedAndNamesAreNot) {
    EXPECT_EQ(parse_facets("10 9\n2 9").names, (std::vector<std::string>{"2", "9", "10"}));
    EXPECT_EQ(parse_facets("10 9\n2 9").facets, (std::vector<OrientedSimplex>{{2, 1}, {0, 1}}));
    EXPECT_EQ(parse_facets("b 9 \"a\"\"\"").names, (std::vector<std::string>{"b", "9", "a\""}));
}

TEST(ObjectReaders, Graphs) {
    for (const auto& [text, groups] : graph_files)
        EXPECT_EQ(joined(sandpile_groups(parse_graphs(text))), groups) << text;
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
    for (const auto& [text, expected] : presentation_files) {
        std::vector<AbelianGroup> groups;
        EXPECT_NO_THROW(for (const auto& found
                             : parse_presentations(text)) groups.push_back(abelianization(found)))
            << text;
        EXPECT_EQ(joined(groups), expected) << text;
    }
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
    const std::vector<ObjectSample> facets{
        {"v1,v2\n1,2", "heading"}, {"2 3\n1 2 4\n1 3 4", "size"}, {"1 2\n01 3", "two vertices"}};
    const std::vector<ObjectSample> graphs{{"1 2\n2 1", "both ways"},
                                           {"3 2\n1 2\n2 3", "counts the vertices"},
                                           {"0 1 1\n1 0 1\n1 1 0", "adjacency"},
                                           {"[(0, 1, 0), (0, 1, 1)]", "no edge"}};
    const std::vector<ObjectSample> presentations{
        {"<a | aA>", "'a*a^-1'"}, {"xy = x + y", "'x*y'"}, {"x + y\n- z = 0", "new relation"}};
    const auto expect_notes = [](const std::vector<ObjectSample>& samples, auto read) {
        for (const auto& [text, note] : samples) {
            Listener listener;
            read(text, listener.reading);
            EXPECT_NE(listener.notes.find(note), std::string::npos) << text << "\n" << listener.notes;
        }
    };
    expect_notes(facets, [](const char* text, auto& reading) { parse_facets(text, reading); });
    expect_notes(graphs, [](const char* text, auto& reading) { parse_graphs(text, {.file = reading}); });
    expect_notes(presentations, [](const char* text, auto& reading) { parse_presentations(text, reading); });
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
