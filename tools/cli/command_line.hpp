#pragma once

#include <string>
#include <vector>

#include "cli/console.hpp"

namespace qchan::cli {

/// The whole `qchan` command, given the words after its name. Returns the exit status.
int run_command(std::vector<std::string> words, const Streams& streams);

}  // namespace qchan::cli
