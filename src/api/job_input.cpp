#include "api/job_input.hpp"

#include "runtime/checkpoint/record_folder.hpp"
#include "runtime/context.hpp"

namespace smith::detail {
namespace {

void claim_described_input(std::string_view part, const Options& options, const Description& input) {
    if (options.checkpoint == nullptr) return;
    Context context(options);
    HashingArchive archive;
    input(archive);
    RecordFolder::of(*options.checkpoint).claim("read " + std::string(part), archive.hash(), context);
}

}  // namespace

void claim_input(std::string_view part, const SimplicialComplex& complex, const Options& options) {
    claim_described_input(part, options, [&](Archive& archive) { archive(complex.facets); });
}

void claim_input(std::string_view part, const CubicalComplex& cubes, const Options& options) {
    claim_described_input(part, options, [&](Archive& archive) { archive(cubes.shape, cubes.is_filled); });
}

void claim_input(std::string_view part, const BoundaryMaps& maps, const CellsByDegree& cells, const Options& options) {
    claim_described_input(part, options, [&](Archive& archive) { archive(maps, cells); });
}

void claim_input(std::span<const SandpileGraph> graphs, const Options& options) {
    claim_described_input("graphs", options, [&](Archive& archive) {
        for (const SandpileGraph& graph : graphs) {
            archive(graph.vertices, graph.directed, graph.sink, graph.edges.size());
            for (const auto& edge : graph.edges) archive(edge.from, edge.to, edge.multiplicity);
        }
    });
}

void claim_input(std::span<const GroupPresentation> presentations, const Options& options) {
    claim_described_input("presentations", options, [&](Archive& archive) {
        for (const GroupPresentation& presentation : presentations) archive(presentation.relations);
    });
}

void claim_input(std::span<const AnyMatrix> matrices, const Options& options) {
    claim_described_input("matrices", options, [&](Archive& archive) {
        for (const AnyMatrix& a : matrices) archive(hash_of_matrix(a));
    });
}

void claim_input(const MatrixStack& stack, const Options& options) {
    claim_described_input("stack", options,
                          [&](Archive& archive) { archive(stack.count, stack.rows, stack.cols, stack.entries); });
}

}  // namespace smith::detail
