// Foreseeing that elimination will not fit in memory.
//
// Fill feeds on itself: the density of a block, and later the mean square of its entries, grows by a factor e within
// ever fewer pivots. Once those counts fall, all the later ones add up to a few times the last. That bounds how small
// the core can get, and how much fill there is before an array fits. A block in which lines vanish may collapse at any
// time, and so is never given up.
#pragma once

#include <cstddef>

#include "sparse/elimination.hpp"

namespace smith::detail {

/// Follows one block. Both kinds of report throw ResourceError, with the size needed, once no route is left.
class Outlook {
public:
    /// Unless it is active, it never gives up.
    explicit Outlook(bool is_active = false) : is_active_(is_active) {}

    void report_round(const Block& block, const Elimination& state);
    /// `density` is that at which the array began, times the growth of the mean square since.
    void report_panel(const Block& labels, double density, const Elimination& state);

    void describe(Archive& archive) { archive(is_active_, start_, last_length_, is_quickening_); }

private:
    /// Where the current growth by a factor e began.
    struct Point {
        double density = 0;
        std::size_t pivots = 0, lines = 0, terms = 0;

        void describe(Archive& archive) { archive(density, pivots, lines, terms); }
    };

    void report(const Block& block, const Point& now, bool is_in_array, const Elimination& state);
    void require_a_route(const Block& block, bool is_in_array, const Elimination& state) const;

    bool is_active_ = false;
    Point start_;
    /// The pivots that the last such growth took; 0 if it was not from fill.
    double last_length_ = 0;
    /// Whether that was clearly fewer than the one before.
    bool is_quickening_ = false;
};

}  // namespace smith::detail
