#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "qchan/pauli_sum.hpp"

namespace qchan {

struct PauliInputOptions {
    std::size_t qubits = 0;                           ///< If more than the terms show.
    QubitOrder qubit_order = QubitOrder::left_first;  ///< Of labels. "Z0" is on qubit 0 either way.
    std::string key{};                                ///< Where the terms are in JSON, as "a/b".
};

/// Reads an expression such as "0.5 Z0 Z1 - 1.2 X0 + 3" or "0.5 ZZ - 1.2 XI".
PauliSum parse_pauli_sum(std::string_view expression, const PauliInputOptions& options = {});

/// Reads OpenFermion's text, one term to a line, or JSON that maps or pairs labels with coefficients.
PauliSum read_pauli_sum(const std::filesystem::path& file, const PauliInputOptions& options = {});

}  // namespace qchan
