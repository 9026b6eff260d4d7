#pragma once

#include "qchan/device.hpp"

// Both take decoded text.

namespace qchan {

Device parse_backend_properties(std::string_view text);
Device parse_calibration_table(std::string text);

}  // namespace qchan
