#pragma once

#include "qchan/optimum.hpp"

namespace qchan {

struct EntanglementPassing : Fidelity {
    /// The fidelity of the best pure input, mixed with I/n down to the purity.
    double white_noise_fidelity = no_value;
};

/// O_t(N): the best fidelity of (I ⊗ N)(ρ) with the maximally entangled state, over ρ within the limit.
///
/// ρ is on reference ⊗ input, and the reference has dimension d_out. `reach` asks for at least that fidelity.
EntanglementPassing entanglement_passing(const Channel& channel, const Limit& limit = {},
                                         const Resources& resources = {});

class PassingProblem : public Problem {
public:
    explicit PassingProblem(const Channel& channel, const Resources& resources = {});
    [[nodiscard]] EntanglementPassing solve(const Limit& limit = {}) const;
};

}  // namespace qchan
