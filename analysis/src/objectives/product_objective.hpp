#pragma once

#include "objectives/spectral_objective.hpp"

namespace qchan {

struct ObjectivePower {
    std::shared_ptr<const SpectralObjective> objective;
    std::size_t copies = 1;
    std::size_t reference_dim = 1;  ///< See `ProductState::Factor`.
};

struct ProductOptions {
    bool is_in_order = true;            ///< If not, the factors give the values but no state.
    Wide most_listed_levels = 1 << 18;  ///< With more, the levels are binned.
};

/// The tensor product of positive objectives, of which only the maximum is wanted.
std::shared_ptr<const Objective> product_objective(std::vector<ObjectivePower> factors,
                                                   const Resources& resources,
                                                   const ProductOptions& options = {});

/// `passing_objective`, with a say in how a product is solved.
std::shared_ptr<const Objective> passing_objective(const Channel& channel, const Resources& resources,
                                                   ProductOptions options);

}  // namespace qchan
