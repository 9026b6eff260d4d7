#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "qchan/numbers.hpp"

namespace qchan {

struct Level {
    Wide value = 0;
    Wide multiplicity = 1;
};

/// The best way to spread probability over levels under a purity limit: a ramp above a cut.
struct Allocation {
    Wide value = 0;      ///< The maximum of p·q.
    Wide threshold = 0;  ///< The z at which z + √t ‖(q − z)₊‖ meets the value; −∞ for uniform p.
    Wide cut = 0;        ///< Levels at or below this get no weight.
    Wide origin = 0;     ///< A level above the cut gets origin_weight + slope (level − origin).
    Wide origin_weight = 0;
    Wide slope = 0;

    /// The probability of each copy of a level.
    [[nodiscard]] Wide weight(Wide level) const;
};

/// Real levels with positive multiplicities, which may be huge or fractional.
///
/// Construction sorts once; each purity after that costs a binary search. Copies are cheap.
class Spectrum {
public:
    explicit Spectrum(std::span<const double> values, std::span<const double> multiplicities = {});
    explicit Spectrum(std::vector<Level> levels);

    /// The distinct levels, largest first.
    [[nodiscard]] std::span<const Level> levels() const;
    [[nodiscard]] Wide top() const { return levels().front().value; }
    [[nodiscard]] Wide bottom() const { return levels().back().value; }
    [[nodiscard]] Wide mean() const;
    /// The sum of the multiplicities: n.
    [[nodiscard]] Wide count() const;

    /// Every level times `factor`. A factor of −1 turns maxima into minima.
    [[nodiscard]] Spectrum scaled(Wide factor) const;

    /// The maximum of p·q with p·p ≤ `purity`, or nothing if the purity is below 1/n.
    [[nodiscard]] std::optional<Allocation> maximum(Wide purity) const;

    /// The least purity whose maximum is at least `value`, or nothing if that is above the top.
    [[nodiscard]] std::optional<Wide> least_purity(Wide value) const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

}  // namespace qchan
