#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "qchan/matrix_fwd.hpp"

namespace qchan {

/// The ways to write a linear map as one matrix that is linear in the map.
enum class Representation {
    choi,           ///< Σ |i⟩⟨j| ⊗ N(|i⟩⟨j|): input factor first, trace d_in.
    choi_state,     ///< The same over d_in: trace 1.
    superoperator,  ///< Σ conj(K) ⊗ K, which acts on stacked columns.
    ptm,            ///< Tr(P_a N(P_b))/d_in, with Paulis in the order I, X, Y, Z and the last qubit fastest.
    chi,            ///< N(ρ) = Σ χ_ab P_a ρ P_b, in the same order: trace 1.
};

/// The library whose layout an array has. None reorders qubits.
enum class Convention {
    qchan,
    qiskit,  ///< χ has trace d.
    qutip,   ///< χ has trace d²; χ and the transfer matrix use −Y.
    cirq,    ///< The Choi matrix has the output first; the superoperator stacks rows.
    toqito,  ///< The superoperator stacks rows.
    forest,  ///< As qchan.
};

inline constexpr std::array<std::string_view, 5> representation_names{"choi", "choi_state", "superoperator",
                                                                      "ptm", "chi"};
inline constexpr std::array<std::string_view, 6> convention_names{"qchan", "qiskit", "qutip",
                                                                  "cirq",  "toqito", "forest"};

/// {d_in, d_out}
using Dims = std::array<std::size_t, 2>;

struct Layout {
    Representation representation = Representation::choi;
    Convention convention = Convention::qchan;
};

/// The same map in another layout. It need not be a channel. `dims` are needed only for a Choi matrix whose
/// input and output differ.
Matrix convert(const Matrix& matrix, Layout from, Layout to, std::optional<Dims> dims = {});

/// The dimensions of the map that a matrix stands for. Throws if its shape does not fit.
Dims dims_of(const Matrix& matrix, Representation representation, std::optional<Dims> dims = {});

}  // namespace qchan
