// GraphML, through Expat. A graph inside a node is a part of the graph around it.
#include <map>

#include "io/binary/xml.hpp"
#include "io/objects/graphs/graphs.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

class GraphmlReader {
public:
    GraphmlReader(Source& source, const GraphReading& reading) : source_(source), reading_(reading), kept_(source) {}

    NamedGraphs read() {
        visit_xml(trimmed(source_.text), "",
                  {[&](const XmlTag& tag) { open(tag); },
                   [&](std::string_view name, std::string_view text) { close(name, text); }},
                  source_);
        return std::move(graphs_);
    }

private:
    std::uint32_t vertex(std::string_view name) {
        const std::optional<std::uint32_t> known = builder_->names.find(name);
        return known ? *known : builder_->marked_vertex(kept_.keep(std::string(name)), at_);
    }

    void open(const XmlTag& tag) {
        // What a drawing program keeps inside an attribute is its own.
        if (depth_in_data_ != 0) return void(++depth_in_data_);
        at_ = tag.at;
        if (tag.name == "key") {
            key_ = tag["id"];
            attribute_names_[key_] = tag["attr.name"].empty() ? tag["id"] : tag["attr.name"];
            is_key_of_edges_ = is_one_of(tag["for"], {"edge", "all", ""});
        } else if (is_one_of(tag.name, {"data", "default", "desc"})) {
            if (tag.name == "data") key_ = tag["key"];
            depth_in_data_ = 1;
        } else if (tag.name == "graph") {
            open_graph(tag);
        } else if (tag.name == "node" && builder_) {
            node_ = vertex(tag["id"]);
        } else if (tag.name == "edge" && builder_) {
            open_edge(tag);
        } else if (!is_one_of(tag.name, {"graphml", "port"})) {
            source_.fail(at_, "GraphML's element " + excerpt(tag.name) + " is not read here");
        }
    }

    void open_graph(const XmlTag& tag) {
        const std::string_view direction = tag["edgedefault"];
        if (!is_one_of(direction, {"directed", "undirected", ""}))
            source_.fail(at_, excerpt(direction) + " is no edgedefault");
        defaults_.emplace_back(direction);
        if (defaults_.size() > 1) return;
        builder_.emplace(source_, reading_);
        name_ = tag["id"];
    }

    void open_edge(const XmlTag& tag) {
        const std::string_view own = tag["directed"];
        if (const std::string& usual = defaults_.back(); !own.empty() || !usual.empty()) {
            const bool is_directed = own.empty() ? usual == "directed" : own == "true" || own == "1";
            if (builder_->has_stated_direction() && builder_->graph.directed != is_directed)
                source_.fail(at_, "the graph has both directed and undirected edges");
            builder_->state_direction(is_directed, "edgedefault", at_);
        }
        const std::uint32_t from = vertex(tag["source"]);
        builder_->add_edge(from, vertex(tag["target"]));
        is_in_edge_ = true;
        for (const auto& [name, value] : edge_defaults_) heed_attribute(name, value);
    }

    void heed_attribute(std::string_view name, std::string_view value) {
        builder_->heed_attribute(name, value, at_, builder_->graph.edges.back().multiplicity);
    }

    void close(std::string_view name, std::string_view text) {
        if (depth_in_data_ != 0 && --depth_in_data_ != 0) return;
        if (name == "default" && is_key_of_edges_) edge_defaults_[attribute_names_[key_]] = text;
        if (name == "data") {
            const std::string& attribute = attribute_names_.try_emplace(key_, key_).first->second;
            if (is_in_edge_) heed_attribute(attribute, text);
            if (!is_in_edge_ && node_ && is_one_of(attribute, {"name", "label"})) builder_->label(*node_, text);
        }
        if (name == "node") node_.reset();
        if (name == "edge") is_in_edge_ = false;
        if (name != "graph") return;
        defaults_.pop_back();
        if (!defaults_.empty()) return;
        graphs_.push_back({name_, builder_->finish()});
        builder_.reset();
    }

    Source& source_;
    const GraphReading& reading_;
    FieldReader kept_;
    NamedGraphs graphs_;
    std::optional<GraphBuilder> builder_;
    std::string name_, key_;
    std::map<std::string, std::string> attribute_names_, edge_defaults_;
    /// The edgedefault of each graph that is open.
    std::vector<std::string> defaults_;
    std::optional<std::uint32_t> node_;
    const char* at_ = nullptr;
    std::size_t depth_in_data_ = 0;
    bool is_key_of_edges_ = false;
    bool is_in_edge_ = false;
};

}  // namespace

bool is_graphml(std::string_view text) { return match_start(text, " <") && contains(opening_of(text), "<graphml"); }

NamedGraphs read_graphml(Source& source, const GraphReading& reading) { return GraphmlReader(source, reading).read(); }

}  // namespace smith::detail
