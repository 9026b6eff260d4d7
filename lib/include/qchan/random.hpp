#pragma once

#include <cstddef>
#include <cstdint>

#include "qchan/matrix_fwd.hpp"

namespace qchan {

/// A Haar-distributed isometry, with rows ≥ columns. A seed gives the same one on any number of threads.
Matrix random_isometry(std::size_t rows, std::size_t columns, std::uint64_t seed);

/// Haar-distributed.
Matrix random_unitary(std::size_t dim, std::uint64_t seed);

/// The marginal of a Haar-distributed pure state on dim × rank. At full rank that is the Hilbert-Schmidt
/// measure.
Matrix random_state(std::size_t dim, std::size_t rank, std::uint64_t seed);

}  // namespace qchan
