#pragma once

#include <armadillo>

#include "qchan/matrix_fwd.hpp"

namespace qchan {

/// The largest |A − A†| over the entries of a square matrix.
double hermiticity_error(const Matrix& matrix);

/// Renumbers the qubits of the rows and of the columns from the other end, as between qchan and Qiskit.
/// Both sizes must be powers of two.
Matrix reverse_qubits(const Matrix& matrix);

}  // namespace qchan
