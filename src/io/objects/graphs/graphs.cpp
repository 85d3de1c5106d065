// From bytes to graphs: detect the format, and pass graph6 on in batches.
#include "io/objects/graphs/graphs.hpp"

#include <iterator>

#include "io/matrix/readers.hpp"
#include "io/source/foreign.hpp"
#include "io/source/shared_file.hpp"
#include "io/source/text.hpp"

namespace smith {
namespace detail {
namespace {

/// Of graph6. The edges of a batch take up to 150 times as much.
constexpr std::size_t batch_bytes = std::size_t{1} << 15;

SandpileGraph& graph_in(SandpileGraph& graph) { return graph; }
SandpileGraph& graph_in(LabelledGraph& labelled) { return labelled.graph; }

/// A Graph is a SandpileGraph or a LabelledGraph.
template <class Graph>
class GraphReader {
public:
    using Batch = std::function<void(std::span<Graph>)>;

    GraphReader(const std::string& path, const Batch& on_batch, const GraphReading& reading, const Options& options)
        : document_(path, Subject::graph, reading.file, options), on_batch_(on_batch), reading_(reading) {}

    void read_file(const std::string& path) {
        SharedStream stream(path, document_.source);
        std::string buffer;
        bool has_more = stream.append(buffer, batch_bytes);
        if (reading_.file.format || !is_graph6(buffer)) {
            // No format starts with zeros, and a device of them never ends.
            while (has_more && !buffer.starts_with(std::string_view("\0\0\0\0", 4))) {
                has_more = stream.append(buffer, batch_bytes);
            }
            return read_contents(buffer);
        }
        for (std::size_t searched = 0; has_more; has_more = stream.append(buffer, batch_bytes)) {
            if (contains(std::string_view(buffer).substr(searched), '\n')) {
                const std::size_t end = buffer.rfind('\n') + 1;
                pass_on_graph6(std::string_view(buffer).substr(0, end));
                buffer.erase(0, end);
            }
            searched = buffer.size();
        }
        pass_on_graph6(buffer);
        require_picked_graph6();
    }

    void read_contents(std::string_view bytes) {
        Source& source = document_.source;
        if (!reading_.file.format) document_.open(bytes);
        std::vector<LabelledGraph> graphs;
        if (reading_.file.format || is_matrix_market(source.text)) {
            const std::string_view matrix = reading_.file.format ? bytes : source.text;
            graphs.push_back(graph_of_adjacency(read_as_matrix(matrix, reading_.file, source), source, reading_));
        } else if (is_graph6(source.text)) {
            pass_on_graph6(source.text);
            require_picked_graph6();
        } else {
            read_or_name_format(source, [&] { graphs = all_or_picked(read_named_graphs(), source); });
        }
        document_.finish();
        pass_on(graphs);
    }

private:
    NamedGraphs read_named_graphs() {
        Source& source = document_.source;
        if (is_dimacs(source.text)) return read_dimacs(source, reading_);
        if (is_graphml(source.text)) return read_graphml(source, reading_);
        if (is_gml(source.text)) return read_gml(source, reading_);
        if (is_dot(source.text)) return read_dot(source, reading_);
        return read_listed_graphs(document_, reading_);
    }

    /// A stream is not kept, so the graph that is picked by its number is found as it passes.
    void keep_picked_graph6(std::vector<SandpileGraph>& graphs) {
        std::optional<std::string>& pick = document_.source.pick;
        std::erase_if(graphs, [&](const SandpileGraph&) {
            if (pick != std::to_string(++graph6_count_)) return true;
            pick.reset();
            return false;
        });
    }

    void require_picked_graph6() const {
        const Source& source = document_.source;
        if (!source.pick) return;
        source.fail(nullptr,
                    "there is no graph " + excerpt(*source.pick) + "; the file holds " + std::to_string(graph6_count_));
    }

    template <class Read>
    void pass_on(std::vector<Read>& graphs) {
        if constexpr (std::same_as<Read, Graph>) {
            if (!graphs.empty()) document_.context.call_back([&] { on_batch_(graphs); });
        } else {
            std::vector<Graph> converted(graphs.size());
            for (std::size_t k = 0; k < graphs.size(); ++k) graph_in(converted[k]) = std::move(graph_in(graphs[k]));
            graphs = std::vector<Read>();
            pass_on(converted);
        }
    }

    void pass_on_graph6(std::string_view text) {
        while (!text.empty()) {
            document_.context.poll();
            const std::size_t end = std::min(text.find('\n', 2 * batch_bytes), text.size() - 1) + 1;
            std::vector<SandpileGraph> graphs =
                read_graph6_lines(text.substr(0, end), lines_, document_.source, reading_);
            if (reading_.file.pick) keep_picked_graph6(graphs);
            pass_on(graphs);
            text.remove_prefix(end);
        }
    }

    Document document_;
    const Batch& on_batch_;
    const GraphReading& reading_;
    std::size_t lines_ = 0;
    std::size_t graph6_count_ = 0;
};

template <class Graph>
std::vector<Graph> all_graphs_in(std::string_view bytes, const GraphReading& reading, const Options& options) {
    std::vector<Graph> graphs;
    double held_bytes = 0;
    const std::function<void(std::span<Graph>)> keep = [&](std::span<Graph> batch) {
        const Context context(options);
        for (Graph& graph : batch) {
            held_bytes +=
                static_cast<double>(2 * sizeof(Graph) + graph_in(graph).edges.size() * sizeof(SandpileGraph::Edge));
        }
        context.require_memory(held_bytes, "the list of graphs");
        std::ranges::move(batch, std::back_inserter(graphs));
    };
    GraphReader<Graph>("", keep, reading, options).read_contents(bytes);
    return graphs;
}

}  // namespace
}  // namespace detail

void read_graphs(const std::string& path, const GraphBatch& on_batch, const GraphReading& reading,
                 const Options& options) {
    detail::GraphReader<SandpileGraph>(path, on_batch, reading, options).read_file(path);
}

std::vector<SandpileGraph> parse_graphs(std::string_view bytes, const GraphReading& reading, const Options& options) {
    return detail::all_graphs_in<SandpileGraph>(bytes, reading, options);
}

void read_labelled_graphs(const std::string& path, const std::function<void(std::span<LabelledGraph>)>& on_batch,
                          const GraphReading& reading, const Options& options) {
    detail::GraphReader<LabelledGraph>(path, on_batch, reading, options).read_file(path);
}

std::vector<LabelledGraph> parse_labelled_graphs(std::string_view bytes, const GraphReading& reading,
                                                 const Options& options) {
    return detail::all_graphs_in<LabelledGraph>(bytes, reading, options);
}

}  // namespace smith
