#pragma once

namespace qchan {

/// Where qubit 0 stands in a tensor product or a label. qchan's own order is `left_first`; Qiskit's is the
/// other.
enum class QubitOrder { left_first, right_first };

}  // namespace qchan
