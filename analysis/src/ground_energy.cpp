#include "qchan/ground_energy.hpp"

#include "solve.hpp"

namespace qchan {

EnergyProblem::EnergyProblem(const Observable& hamiltonian, const Noise& noise, const Resources& resources)
    : Problem(observable_objective(hamiltonian, noise, resources)),
      noiseless_(noise.channel ? observable_objective(hamiltonian, {}, resources) : nullptr) {}

GroundEnergy EnergyProblem::solve(const Limit& limit) const {
    GroundEnergy result;
    optimise(objective(), Side::lowest, settle(objective(), Side::lowest, limit), limit, result);

    // A multiplicity below 1 makes even a purity of 1 bind, and this is to be no limit at all.
    constexpr Wide no_limit = 1e100;
    const Extreme ground =
        (noiseless_ ? *noiseless_ : objective()).extreme(Side::lowest, no_limit, Method::exact);
    result.noiseless_energy =
        ground.status == Status::ok ? static_cast<double>(ground.value) + 0.0 : no_value;
    return result;
}

GroundEnergy ground_energy(const Observable& hamiltonian, const AnalysisOptions& options,
                           const Resources& resources) {
    const EnergyProblem problem(hamiltonian, options.noise(), for_one_solve(resources));
    return unless_infeasible(problem, problem.solve(options.limit()));
}

}  // namespace qchan
