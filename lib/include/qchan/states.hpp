#pragma once

#include <vector>

#include "qchan/matrix_fwd.hpp"

// Functions of density matrices, sound on those of low rank. Entropies are in bits.
// A state must be Hermitian and positive to 10⁻⁶ of its trace. It is not normalised for the caller.

namespace qchan {

/// `dims` are those of the tensor factors, leftmost first, and `traced` are the positions of some of them.
Matrix partial_trace(const Matrix& matrix, const std::vector<std::size_t>& dims,
                     const std::vector<std::size_t>& traced);
Matrix partial_transpose(const Matrix& matrix, const std::vector<std::size_t>& dims,
                         const std::vector<std::size_t>& transposed);

/// Tr ρ².
double purity(const Matrix& state);
double von_neumann_entropy(const Matrix& state);

/// log₂(Tr ρ^order)/(1 − order), and its limits at orders 0, 1 and ∞.
double renyi_entropy(const Matrix& state, double order);

/// The sum of the singular values of any matrix.
double trace_norm(const Matrix& matrix);

/// ½‖ρ − σ‖₁.
double trace_distance(const Matrix& first, const Matrix& second);

/// ‖√ρ √σ‖₁², which is ⟨ψ|ρ|ψ⟩ for a pure σ.
double fidelity(const Matrix& first, const Matrix& second);

/// ‖√ρ √σ‖₁.
double root_fidelity(const Matrix& first, const Matrix& second);

}  // namespace qchan
