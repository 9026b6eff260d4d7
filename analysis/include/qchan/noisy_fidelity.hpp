#pragma once

#include "qchan/optimum.hpp"
#include "qchan/pure_state.hpp"

namespace qchan {

/// The largest ⟨ψ|N(ρ)|ψ⟩ over inputs ρ within the limit. `reach` asks for at least that fidelity.
Fidelity noisy_fidelity(const PureState& target, const AnalysisOptions& options = {},
                        const Resources& resources = {});

class FidelityProblem : public Problem {
public:
    explicit FidelityProblem(const PureState& target, const Noise& noise = {},
                             const Resources& resources = {});
    [[nodiscard]] Fidelity solve(const Limit& limit = {}) const;
};

}  // namespace qchan
