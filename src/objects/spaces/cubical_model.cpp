// Arrays. A cell is its lowest corner in the grid of vertices, and the set of axes along which it extends: its type.
// Nothing is stored of it but one byte, as its neighbours lie at fixed distances.
#include <algorithm>
#include <bit>

#include "cost/model.hpp"
#include "objects/faces.hpp"
#include "objects/spaces/model.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

std::string tuple_text(const Indices& numbers) {
    std::string text;
    for (const std::size_t number : numbers) text += (text.empty() ? "" : ", ") + std::to_string(number);
    return "(" + text + ")";
}

Indices place_in(const Indices& shape, std::size_t position) {
    Indices place(shape.size());
    for (std::size_t axis = shape.size(); axis-- > 0; position /= shape[axis]) place[axis] = position % shape[axis];
    return place;
}

void require_array(const CubicalComplex& cubes) {
    if (cubes.shape.empty()) throw InputError("an array of cubes needs at least one axis");
    Integer places = 1;
    for (const std::size_t extent : cubes.shape) places *= extent;
    if (places == cubes.is_filled.size()) return;
    throw InputError("an array of shape " + tuple_text(cubes.shape) + " has " + places.to_string() + " places, not " +
                     std::to_string(cubes.is_filled.size()));
}

void require_subarray(const CubicalComplex& part, const CubicalComplex& cubes) {
    if (part.shape != cubes.shape) {
        throw InputError("the subcomplex has the shape " + tuple_text(part.shape) + ", and the complex " +
                         tuple_text(cubes.shape));
    }
    require_array(part);
    for (std::size_t i = 0; i < part.is_filled.size(); ++i) {
        if (part.is_filled[i] == 0 || cubes.is_filled[i] != 0) continue;
        throw InputError("the subcomplex has a cube at " + tuple_text(place_in(cubes.shape, i)) +
                         ", and the complex has none; places count from 0");
    }
}

bool has_no_cube(const CubicalComplex& cubes) {
    return std::ranges::all_of(cubes.is_filled, [](std::uint8_t value) { return value == 0; });
}

/// Divides numbers below 2^31 by a product, which is exact as the error of the reciprocal stays below 2^-32.
class SmallDivisor {
public:
    explicit SmallDivisor(std::size_t value)
        : value_(static_cast<std::uint32_t>(value)), reciprocal_((std::uint64_t{INT64_MAX} + value) / value) {}

    /// The quotient and the remainder.
    [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> divide(std::uint32_t x) const {
        const auto quotient = static_cast<std::uint32_t>(static_cast<__uint128_t>(2 * x) * reciprocal_ >> 64);
        return {quotient, x - quotient * value_};
    }

private:
    std::uint32_t value_;
    std::uint64_t reciprocal_;
};

/// The cells of a degree go by their corners, and then by their types.
class CubeGrid : public Cells {
public:
    CubeGrid(const Indices& shape, bool has_blocks)
        : dimension_(shape.size()), has_blocks_(has_blocks), strides_(shape.size()) {
        double corners = 1;
        for (const std::size_t extent : shape) corners *= real(extent) + 1;
        if (corners * subset_count(dimension_, dimension_ / 2) > real(most_cells) || dimension_ > most_axes) {
            throw ResourceError("an array of shape " + tuple_text(shape) +
                                " has more than 2^31 - 1 cells of one dimension, or more than 16 axes");
        }
        for (std::size_t axis = dimension_; axis-- > 0;) {
            strides_[axis] = corners_;
            corners_ *= shape[axis] + 1;
        }
        for (const std::size_t extent : shape) extents_.emplace_back(extent + 1);
        types_.resize(dimension_ + 2);
        Indices slots;
        for (std::size_t axes = 0; axes < std::size_t{1} << dimension_; ++axes) {
            slots.push_back(types_[std::popcount(axes)].size());
            types_[std::popcount(axes)].push_back({axes, {}, {}});
        }
        for (std::vector<Type>& types : types_) {
            if (!types.empty()) type_counts_.emplace_back(types.size());
            for (Type& type : types) add_steps(type, slots);
        }
    }

    [[nodiscard]] std::size_t dimension() const { return dimension_; }
    [[nodiscard]] std::size_t corners() const { return corners_; }
    [[nodiscard]] std::size_t count(std::size_t degree) const { return corners_ * types_[degree].size(); }

    [[nodiscard]] Incidences neighbours(std::size_t degree, std::uint32_t cell, bool are_cofaces,
                                        Room& room) const override {
        const auto [corner, slot] = type_counts_[degree].divide(cell);
        const Type& type = types_[degree][slot];
        const std::vector<std::int64_t>& steps = are_cofaces ? type.to_cofaces : type.to_sides;
        if (steps.empty()) return {};
        const std::int64_t base = (are_cofaces ? type.coface_stride : type.side_stride) * corner;
        std::size_t found = 0;
        // A step back from the start of a row comes to the end of the last, where no cell extends further.
        for (const std::int64_t step : steps) {
            room[found].packed = static_cast<std::uint32_t>(base + step);
            found += base + step >= 0 ? 1 : 0;
        }
        return {room.data(), found};
    }

    /// The blocks of level k have 2^k corners along each axis. Without them the scales are slabs, which fit the caches.
    [[nodiscard]] std::size_t scale(std::size_t degree, std::uint32_t cell) const override {
        auto [rest, slot] = type_counts_[degree].divide(cell);
        if (!has_blocks_) return std::size_t{rest} << 6 >> std::bit_width(corners_);
        std::uint32_t changed = 0;
        for (std::size_t axis = dimension_, axes = types_[degree][slot].axes; axes != 0; axes /= 2) {
            const auto [quotient, place] = extents_[--axis].divide(rest);
            if (axes % 2 != 0) changed |= place ^ (place + 1);
            rest = quotient;
        }
        return std::bit_width(changed);
    }

    /// The places of the cells one degree lower: the highest of those that each is a side of.
    [[nodiscard]] Mask places_below(std::size_t degree, const Mask& places, Context& context) const {
        const std::vector<Type>& types = types_[degree - 1];
        const std::size_t from = types_[degree].size(), to = types.size();
        Mask below(count(degree - 1));
        for (std::size_t slot = 0; slot < to; ++slot) {
            // The two cofaces along any one axis touch all the cubes that the cell does.
            const std::int64_t here = types[slot].to_cofaces[0] >> 1, back = types[slot].to_cofaces[1] >> 1;
            Pace(context).ranges(corners_, corners_, [&](std::size_t begin, std::size_t end) {
                for (std::size_t corner = begin; corner < end; ++corner) {
                    const auto base = static_cast<std::int64_t>(corner * from);
                    below[corner * to + slot] =
                        std::max<unsigned char>(places[base + here], base + back < 0 ? 0 : places[base + back]);
                }
            });
        }
        return below;
    }

    void append_corners(std::size_t degree, std::size_t cell, std::vector<std::uint32_t>& corners) const {
        const std::size_t type_count = types_[degree].size();
        for (const std::size_t axes : {std::size_t{0}, types_[degree][cell % type_count].axes}) {
            std::size_t rest = cell / type_count;
            for (std::size_t axis = 0; axis < dimension_; rest %= strides_[axis++])
                corners.push_back(
                    static_cast<std::uint32_t>(rest / strides_[axis] + ((axes & bit(axis)) != 0 ? 1 : 0)));
        }
    }

private:
    static constexpr std::size_t most_axes = 16;

    struct Type {
        std::size_t axes;
        /// Packed as incidences, from the first cell at the same corner.
        std::vector<std::int64_t> to_sides, to_cofaces;
        /// What one corner further adds to them.
        std::int64_t side_stride = 0, coface_stride = 0;
    };

    /// The first axis has the highest, so that the types of a corner are in the order of their far corners.
    [[nodiscard]] std::size_t bit(std::size_t axis) const { return std::size_t{1} << (dimension_ - 1 - axis); }

    /// The boundary of a product of intervals takes the end less the start of each, with alternating signs.
    void add_steps(Type& type, const Indices& slots) const {
        std::int64_t is_odd = 0;
        for (std::size_t axis = 0; axis < dimension_; ++axis) {
            const std::size_t other = type.axes ^ bit(axis);
            const auto slot = static_cast<std::int64_t>(slots[other]);
            const auto stride = static_cast<std::int64_t>(strides_[axis] * types_[std::popcount(other)].size());
            const bool is_side = other < type.axes;
            std::vector<std::int64_t>& steps = is_side ? type.to_sides : type.to_cofaces;
            steps.push_back(2 * slot + 1 - is_odd);
            steps.push_back(2 * (is_side ? slot + stride : slot - stride) + is_odd);
            (is_side ? type.side_stride : type.coface_stride) = 2 * std::ssize(types_[std::popcount(other)]);
            if (is_side) is_odd ^= 1;
        }
    }

    std::size_t dimension_;
    bool has_blocks_;
    std::size_t corners_ = 1;
    Indices strides_;
    /// The corners along each axis, and the types of each degree.
    std::vector<SmallDivisor> extents_, type_counts_;
    /// For each degree, and none above the top.
    std::vector<std::vector<Type>> types_;
};

class CubicalModel : public CellModel {
public:
    CubicalModel(const CubicalComplex& cubes, const CubicalComplex* subcomplex, const HomologyQuestion& question,
                 Context& context)
        : grid_(cubes.shape, question.detail != HomologyDetail::groups), places_(cubes.shape.size() + 1) {
        const Phase phase(context, "faces");
        top = grid_.dimension();
        sweep_ = upward_sweep(std::min(question.degrees.back(), top), top, question.detail);
        double bytes = real(cubes.is_filled.size());
        for (std::size_t k = 0; k <= top; ++k) bytes += real(grid_.count(k));
        held_ = context.reserve(bytes, "the cells of the cubes");
        places_[top] = places_of_cubes(cubes, subcomplex, context);
        for (std::size_t k = top; k > 0; --k) places_[k - 1] = grid_.places_below(k, places_[k], context);
    }

    [[nodiscard]] Mask places(std::size_t degree, Context& /*context*/) const override {
        return degree <= top ? places_[degree] : Mask();
    }
    [[nodiscard]] std::size_t cell_size(std::size_t /*degree*/) const override { return 2 * top; }
    void append_cell(std::size_t degree, std::size_t cell, std::vector<std::uint32_t>& cells) const override {
        grid_.append_corners(degree, cell, cells);
    }

protected:
    [[nodiscard]] const Cells& cells() const override { return grid_; }

private:
    [[nodiscard]] Mask places_of_cubes(const CubicalComplex& cubes, const CubicalComplex* subcomplex, Pace pace) const {
        Mask places(grid_.corners(), no_cell);
        const Indices& shape = cubes.shape;
        for (std::size_t start = 0; start < cubes.is_filled.size(); start += shape.back()) {
            pace.count(shape.back());
            std::size_t corner = 0;
            for (std::size_t axis = top, rest = start, stride = 1; axis-- > 0; stride *= shape[axis] + 1) {
                corner += rest % shape[axis] * stride;
                rest /= shape[axis];
            }
            for (std::size_t i = start; i < start + shape.back(); ++i) {
                const bool is_inside = subcomplex != nullptr && subcomplex->is_filled[i] != 0;
                places[corner++] = is_inside ? in_subcomplex : cubes.is_filled[i] != 0 ? outside_subcomplex : no_cell;
            }
        }
        return places;
    }

    CubeGrid grid_;
    std::vector<Mask> places_;
    Reservation held_;
};

}  // namespace

std::unique_ptr<SpaceModel> model_of(const CubicalComplex& complex, const CubicalComplex* subcomplex,
                                     const HomologyQuestion& question, Context& context) {
    require_array(complex);
    if (subcomplex != nullptr) require_subarray(*subcomplex, complex);
    require_points(question.kind, has_no_cube(complex), subcomplex != nullptr && has_no_cube(*subcomplex));
    return std::make_unique<CubicalModel>(complex, subcomplex, question, context);
}

}  // namespace smith::detail
