#pragma once

#include <cstddef>
#include <cstdint>

#include "qchan/matrix_fwd.hpp"

namespace qchan {

/// A Haar-distributed isometry, with rows ≥ columns. A seed gives the same one on any number of threads.
Matrix random_isometry(std::size_t rows, std::size_t columns, std::uint64_t seed);

}  // namespace qchan
