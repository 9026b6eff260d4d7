#pragma once

#include <string_view>

#include "qchan/array.hpp"

namespace qchan {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

/// Versions 1 to 3 of NumPy's format (numpy.lib.format). Entries are not yet checked to be finite.
Array parse_npy(std::string_view bytes);

}  // namespace qchan
