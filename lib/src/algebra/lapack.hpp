#pragma once

#include <cstddef>
#include <vector>

#include "qchan/numbers.hpp"

namespace qchan::lapack {

/// The ascending eigenvalues of the column-major matrix whose lower triangle is in `entries`.
/// The entries are overwritten: by the eigenvectors, if those are asked for.
std::vector<double> diagonalise(std::vector<double>& entries, std::size_t size, bool with_vectors);
std::vector<double> diagonalise(std::vector<Complex>& entries, std::size_t size, bool with_vectors);

/// Entries to allocate for such a matrix. Some OpenBLAS kernels read a little past the end of an array.
constexpr std::size_t padded(std::size_t size) { return size * (size + 1) + 8; }

}  // namespace qchan::lapack
