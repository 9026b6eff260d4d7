#pragma once

#include <complex>
#include <limits>

namespace qchan {

using Complex = std::complex<double>;

/// For counts, levels and purities that leave a double's range, as those of many qubits do.
using Wide = long double;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Stands in a result for a value that does not exist.
inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// A number this close to the end of its range, relatively, counts as that end.
inline constexpr double end_tolerance = 1e-12;

}  // namespace qchan
