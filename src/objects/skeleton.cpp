// Questions about faces that are answered from the facets, without listing them all.
#include <algorithm>
#include <map>

#include "arith/pace.hpp"
#include "cost/model.hpp"
#include "objects/faces.hpp"

namespace smith::detail {
namespace {

bool lies_in(std::span<const std::uint32_t> simplex, std::span<const std::uint32_t> facet) {
    return std::ranges::all_of(simplex, [&](std::uint32_t v) { return std::ranges::binary_search(facet, v); });
}

/// Grows each face vertex by vertex, together with the rests of the facets that hold it. So no face comes twice.
class SkeletonBuilder {
public:
    using Rest = std::span<const std::uint32_t>;

    SkeletonBuilder(std::size_t range, std::size_t width, Sets& faces, Context& context)
        : held_(context.reserve(real(range) * sizeof(std::size_t), "listing the faces")),
          width_(width),
          faces_(faces),
          context_(context),
          pace_(context),
          counts_(range) {}

    /// Each rest is long enough to complete the face.
    void extend(std::span<const Rest> rests) {
        const std::size_t after_next = width_ - face_.size() - 1;
        std::vector<std::uint32_t> vertices;
        for (const Rest rest : rests) {
            pace_.count(rest.size());
            for (const std::uint32_t vertex : rest.first(rest.size() - after_next)) {
                if (counts_[vertex]++ == 0) vertices.push_back(vertex);
            }
        }
        Indices starts{0};
        for (const std::uint32_t vertex : vertices)
            starts.push_back(starts.back() + std::exchange(counts_[vertex], starts.back()));
        std::vector<Rest> shorter(after_next == 0 ? 0 : starts.back());
        for (const Rest rest : after_next == 0 ? std::span<const Rest>() : rests) {
            for (std::size_t i = 0; i + after_next < rest.size(); ++i)
                shorter[counts_[rest[i]]++] = rest.subspan(i + 1);
        }
        for (const std::uint32_t vertex : vertices) counts_[vertex] = 0;
        for (std::size_t i = 0; i < vertices.size(); ++i) {
            face_.push_back(vertices[i]);
            after_next == 0 ? add_face() : extend(std::span(shorter).subspan(starts[i], starts[i + 1] - starts[i]));
            face_.pop_back();
        }
    }

private:
    void add_face() {
        faces_.add(face_);
        if (constexpr std::size_t between_checks = 1 << 14; faces_.size() % between_checks != 0) return;
        // Each vertex is also a side, which is sorted next.
        constexpr double bytes_per_vertex = 40;
        context_.require_memory(bytes_per_vertex * real(faces_.members().size()), "listing the faces");
    }

    Reservation held_;
    std::size_t width_;
    Sets& faces_;
    Context& context_;
    Pace pace_;
    /// Zero between calls.
    Indices counts_;
    std::vector<std::uint32_t> face_;
};

}  // namespace

Sets skeleton(const Sets& facets, std::size_t width, Context& context) {
    Sets faces;
    std::vector<SkeletonBuilder::Rest> large;
    for (std::size_t i = 0; i < facets.size(); ++i)
        facets[i].size() <= width ? faces.add(facets[i]) : large.push_back(facets[i]);
    SkeletonBuilder(facets.range(), width, faces, context).extend(large);
    return faces;
}

double subset_count(std::size_t size, std::size_t chosen) {
    constexpr double past_any_memory = 0x1p200;
    double count = chosen <= size ? 1 : 0;
    for (std::size_t i = 0; count != 0 && count < past_any_memory && i < std::min(chosen, size - chosen); ++i)
        count *= real(size - i) / real(i + 1);
    return std::min(count, past_any_memory);
}

double face_bound(const Sets& facets, Window window) {
    std::map<std::size_t, double> facets_of_size;
    for (std::size_t i = 0; i < facets.size(); ++i) ++facets_of_size[facets[i].size()];
    double bound = 0;
    for (const auto& [size, count] : facets_of_size) {
        for (std::size_t degree = window.first; degree < size && degree <= window.last; ++degree)
            bound += count * subset_count(size, degree + 1);
    }
    return bound;
}

std::optional<std::size_t> first_non_face(const Sets& simplices, const Sets& facets, Context& context) {
    if (simplices.size() == 0) return std::nullopt;
    const Reservation held =
        context.reserve(real(facets.range() + facets.size() + facets.members().size()) * 8, "finding faces");
    const auto precedes = [](auto a, auto b) { return std::ranges::lexicographical_compare(a, b); };
    const auto facet = [&](std::size_t i) { return facets[i]; };
    // Where a simplex is a facet itself, this finds it sooner than the facets around a vertex would.
    Indices order = index_range(0, facets.size());
    std::ranges::sort(order, precedes, facet);
    const Sets holders = facets.transposed();
    Pace pace(context);
    for (std::size_t i = 0; i < simplices.size(); ++i) {
        const std::span<const std::uint32_t> simplex = simplices[i];
        pace.count(simplex.size());
        if (simplex.back() >= facets.range()) return i;
        if (std::ranges::binary_search(order, simplex, precedes, facet)) continue;
        const auto rarest = std::ranges::min(simplex, {}, [&](std::uint32_t v) { return holders[v].size(); });
        pace.count(holders[rarest].size());
        if (std::ranges::none_of(holders[rarest], [&](std::uint32_t j) { return lies_in(simplex, facets[j]); }))
            return i;
    }
    return std::nullopt;
}

}  // namespace smith::detail
