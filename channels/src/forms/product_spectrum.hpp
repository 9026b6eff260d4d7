#pragma once

#include <span>

#include "qchan/channel.hpp"

namespace qchan {

/// All products of the factors' Choi levels, with multiplicities. No matrix of the product is formed.
Spectrum product_spectrum(std::span<const Factor> factors);

/// Throws if there would be too many levels. Diagonalises small factors only.
void require_listable_levels(std::span<const Factor> factors);

}  // namespace qchan
