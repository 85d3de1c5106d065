// Chains and maps on a complex that has been read, in the names of its vertices.
#include <unordered_map>

#include "io/objects/complexes/complexes.hpp"
#include "io/objects/document.hpp"
#include "io/objects/name_rows.hpp"
#include "io/source/text.hpp"

namespace smith {
namespace detail {
namespace {

class KnownVertices {
public:
    /// `owner` is what a message calls the complex.
    KnownVertices(VertexNames names, const char* owner, const Source& source) : owner_(owner), source_(source) {
        for (std::uint32_t v = 0; v < names.size(); ++v) numbers_.emplace(names[v], v);
    }

    std::uint32_t operator[](const Field& field) const {
        const auto found = numbers_.find(field.name);
        if (found == numbers_.end()) source_.fail(field.at, excerpt(field.name) + " is not a vertex of the " + owner_);
        return found->second;
    }

private:
    const char* owner_;
    const Source& source_;
    std::unordered_map<std::string_view, std::uint32_t> numbers_;
};

class ChainReader {
public:
    ChainReader(Source& source, VertexNames names)
        : source_(source), reader_(source), vertices_(names, "complex", source), growth_(source) {}

    /// "[a, b] - 2 [a, c]", perhaps after the label that the command prints.
    SimplicialChain read_sum(std::string_view line) {
        if (!take_pattern(line, "Z: ")) take_pattern(line, "Z/#: ");
        SimplicialChain chain;
        do {
            const bool is_negative = take_pattern(line, "- ").has_value();
            if (!is_negative && !take_pattern(line, "+ ") && !chain.empty()) fail(line, "+ or -");
            const std::string_view digits = take_while(line, is_digit);
            const Integer size = digits.empty() ? 1 : source_.integer(digits);
            if (!take_pattern(line, " * ")) skip_spaces(line);
            chain.push_back({is_negative ? -size : size, take_simplex(line)});
        } while (!line.empty());
        return chain;
    }

    /// [[coefficient, simplex], ...], as the command prints in JSON.
    SimplicialChain read_pairs(std::string_view line) {
        expect(line, "[ ");
        SimplicialChain chain;
        do {
            expect(line, "[ ");
            const Field coefficient = reader_.take(line);
            expect(line, " , ");
            chain.push_back({source_.integer(coefficient.name, coefficient.at), take_simplex(line)});
            expect(line, "] ");
        } while (take_pattern(line, ", "));
        expect(line, "] ");
        if (!line.empty()) fail(line, "the end of the line");
        return chain;
    }

private:
    [[noreturn]] void fail(std::string_view rest, std::string_view wanted) const {
        source_.fail(rest.data(),
                     "expected " + std::string(wanted) + (rest.empty() ? " at the end" : " at " + excerpt(rest)));
    }

    void expect(std::string_view& line, std::string_view pattern) const {
        if (!take_pattern(line, pattern)) fail(line, excerpt(trimmed(pattern)));
    }

    OrientedSimplex take_simplex(std::string_view& line) {
        if (line.empty() || brackets_opened(line.front()) <= 0) fail(line, "a simplex such as [a, b]");
        const char* at = line.data();
        std::vector<Field> fields;
        reader_.take_list(line, fields);
        if (fields.empty()) source_.fail(at, "a simplex needs a vertex");
        growth_.add(2 * sizeof(SimplicialTerm) + fields.size() * sizeof(std::uint32_t));
        skip_blanks(line);
        OrientedSimplex simplex;
        for (const Field& field : fields) simplex.push_back(vertices_[field]);
        return simplex;
    }

    Source& source_;
    FieldReader reader_;
    KnownVertices vertices_;
    Growth growth_;
};

}  // namespace

std::vector<SimplicialChain> read_chain_lines(Source& source, VertexNames names) {
    ChainReader reader(source, names);
    std::vector<SimplicialChain> chains;
    std::string_view text = source.text;
    for (std::string_view line; !(line = take_content_line(text)).empty();) {
        chains.push_back(match_start(line, "[ [") ? reader.read_pairs(line) : reader.read_sum(line));
    }
    return chains;
}

std::vector<std::uint32_t> read_vertex_pairs(Source& source, VertexNames source_names, VertexNames target_names) {
    const KnownVertices domain(source_names, "source", source);
    const KnownVertices codomain(target_names, "target", source);
    constexpr std::uint32_t unset = UINT32_MAX;
    std::vector<std::uint32_t> images(source_names.size(), unset);
    const auto on_pair = [&](const Field& from, const Field& to) {
        const std::uint32_t image = codomain[to];
        const std::uint32_t earlier = std::exchange(images[domain[from]], image);
        if (earlier != unset && earlier != image) source.fail(from.at, excerpt(from.name) + " has two images");
    };
    FieldReader reader(source);
    if (const std::string_view text = from_first_content(source.text); text.starts_with('{') && contains(text, ':')) {
        for (const auto& [from, to] : reader.members(text)) on_pair(from, reader.whole(to));
    } else {
        read_name_rows(source.text, Neighbours::names, reader, source, [&](std::span<const Field> row) {
            if (row.size() != 2 && (row.size() != 3 || row[1].name != "->")) {
                source.fail(row[0].at, "a row of a map is a vertex and its image");
            }
            on_pair(row.front(), row.back());
        });
    }
    for (std::size_t v = 0; v < images.size(); ++v) {
        if (images[v] == unset) source.fail(nullptr, "the vertex " + excerpt(source_names[v]) + " has no image");
    }
    return images;
}

}  // namespace detail

std::vector<SimplicialChain> read_chains(const std::string& path, std::span<const std::string> names,
                                         const ReadOptions& reading, const Options& options) {
    detail::Document document(path, detail::Subject::complex, reading, options);
    document.load();
    std::vector<SimplicialChain> chains = detail::read_chain_lines(document.source, names);
    document.finish();
    return chains;
}

std::vector<std::uint32_t> read_vertex_map(const std::string& path, std::span<const std::string> source_names,
                                           std::span<const std::string> target_names, const ReadOptions& reading,
                                           const Options& options) {
    detail::Document document(path, detail::Subject::complex, reading, options);
    document.load();
    std::vector<std::uint32_t> images = detail::read_vertex_pairs(document.source, source_names, target_names);
    document.finish();
    return images;
}

}  // namespace smith
