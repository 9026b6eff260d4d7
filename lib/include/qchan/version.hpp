#pragma once

#include <string_view>

namespace qchan {

std::string_view version();

}  // namespace qchan
