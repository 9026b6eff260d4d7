#pragma once

#include "internal/hdf5.hpp"
#include "qchan/mixed_state.hpp"

// States in an archive: a dataset up to the dense limit, and a group that holds the factored form above it.

namespace qchan {

void write_state(const hdf5::Group& parent, const std::string& name, const MixedState& state);
Matrix read_dense_state(const hdf5::Dataset& dataset);
MixedState read_factored_state(const hdf5::Group& group);

}  // namespace qchan
