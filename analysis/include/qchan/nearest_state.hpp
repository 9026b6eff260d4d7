#pragma once

#include "qchan/matrix_fwd.hpp"
#include "qchan/overlap.hpp"

namespace qchan {

/// The density matrix nearest to a Hermitian matrix in the Frobenius norm, among those that meet the purity
/// limit. Throws if the purity is below 1/n.
Matrix nearest_state(Matrix matrix, const NearestOptions& options = {});

}  // namespace qchan
