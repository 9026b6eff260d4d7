#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/console.hpp"
#include "qchan/cluster.hpp"

namespace qchan::cli {

using JoinCluster = std::unique_ptr<Cluster> (*)();

/// The whole `qchan` command, given the words after its name. Returns the exit status.
int run_command(std::vector<std::string> words, const Streams& streams, JoinCluster join_cluster = nullptr);

}  // namespace qchan::cli
