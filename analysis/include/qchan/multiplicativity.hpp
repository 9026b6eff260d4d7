#pragma once

#include "qchan/optimum.hpp"

namespace qchan {

/// A product is NaN, and its comparison empty, where the purity is infeasible for a factor.
struct Multiplicativity : Outcome {
    double joint = no_value;  ///< O_t(N₁ ⊗ N₂), which is from `lower` to `upper`.
    double lower = no_value;
    double upper = no_value;
    double log2_joint = no_value;

    double product_same = no_value;  ///< O_t(N₁) O_t(N₂)
    double product_root = no_value;  ///< O_√t(N₁) O_√t(N₂)
    double product_best = no_value;  ///< The best O_a(N₁) O_b(N₂) with ab = t.
    double log2_product_same = no_value;
    double log2_product_root = no_value;
    double log2_product_best = no_value;

    /// Whether the joint value is larger by over 10⁻⁹ relative, and beyond the bounds of both.
    std::optional<bool> strict_same{};
    std::optional<bool> strict_root{};
    std::optional<bool> strict_best{};

    std::optional<MixedState> state{};  ///< The best joint input, on request.
};

/// Whether two channels pass more entanglement together than apart. The limit cannot be a `reach`.
Multiplicativity multiplicativity(const Channel& first, const Channel& second, const Limit& limit = {},
                                  const Resources& resources = {});

class MultiplicativityProblem : public Problem {
public:
    MultiplicativityProblem(const Channel& first, const Channel& second, const Resources& resources = {});
    [[nodiscard]] Multiplicativity solve(const Limit& limit = {}) const;

private:
    std::shared_ptr<const Objective> first_;
    std::shared_ptr<const Objective> second_;
};

}  // namespace qchan
