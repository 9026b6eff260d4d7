#pragma once

#include <memory>

#include "qchan/cluster.hpp"

namespace qchan::cli {

/// Starts MPI, which ends with the result. Once for a process.
std::unique_ptr<Cluster> join_mpi();

}  // namespace qchan::cli
