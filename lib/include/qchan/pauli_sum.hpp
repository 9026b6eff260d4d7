#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "qchan/matrix_fwd.hpp"
#include "qchan/qubit_order.hpp"

namespace qchan {

struct PauliFactor {
    std::uint32_t qubit = 0;
    char letter = 'I';  ///< I, X, Y or Z

    auto operator<=>(const PauliFactor&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

struct PauliTerm {
    Complex coefficient = 1;
    std::vector<PauliFactor> factors{};
};

/// One factor for each letter of a label such as "XIZ".
std::vector<PauliFactor> pauli_factors(std::string_view label, QubitOrder order = QubitOrder::left_first);

/// A Hermitian sum of Pauli strings.
class PauliSum {
public:
    /// Equal terms add up, and must then have real coefficients. With `qubits` = 0 the size is the least
    /// that holds every factor, identities included.
    explicit PauliSum(std::vector<PauliTerm> terms, std::size_t qubits = 0);

    [[nodiscard]] std::size_t qubits() const { return qubits_; }

    /// Distinct terms with real, nonzero coefficients. Factors are sorted by qubit, without identities.
    [[nodiscard]] const std::vector<PauliTerm>& terms() const { return terms_; }

    /// Whether it was read from labels such as "XZ" with nothing to say at which end qubit 0 is.
    [[nodiscard]] bool has_assumed_order() const { return has_assumed_order_; }
    void mark_order_as_assumed() { has_assumed_order_ = true; }

    /// With qubit 0 as the leftmost factor.
    [[nodiscard]] Matrix matrix() const;

private:
    std::vector<PauliTerm> terms_;
    std::size_t qubits_;
    bool has_assumed_order_ = false;
};

}  // namespace qchan
