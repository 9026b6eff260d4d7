#include "qchan/compose.hpp"
#include "qchan/expectation.hpp"
#include "qchan/families.hpp"
#include "qchan/ground_energy.hpp"
#include "qchan/nearest_state.hpp"
#include "qchan/noisy_fidelity.hpp"
#include "qchan/spin_chains.hpp"
#include "support/support.hpp"

namespace qchan::testing {
namespace {

void check_attained(const Optimum& best, const Channel& channel, const Matrix& observable) {
    const Matrix input = best.state.value().matrix();
    CHECK(trace_of_product(observable, channel(input)) == near(best.value, 1e-11));
    CHECK(trace_of_product(input, input) <= best.purity + 1e-12);
    CHECK(arma::trace(input).real() == near(1));
    CHECK(arma::eig_sym(input).min() > -1e-14);
}

}  // namespace

TEST_CASE("noise never lowers the ground energy, and the best input attains it") {
    Draws draws(1);
    for (int trial = 0; trial < 15; ++trial) {
        const std::size_t dim_in = 2 + draws.below(4);
        const std::size_t dim_out = 2 + draws.below(4);
        const std::size_t rank = 3 + draws.below(3);
        const Channel channel = draws.channel(dim_in, dim_out, rank);
        const Matrix hamiltonian = draws.hermitian(channel.dim_out());
        const double purity = trial % 3 == 0 ? 1 : draws.purity(static_cast<double>(channel.dim_in()));
        const GroundEnergy best =
            ground_energy(hamiltonian, {.channel = channel, .purity = purity, .with_state = true});
        CHECK(best.noiseless_energy == near(arma::eig_sym(hamiltonian).min()));
        CHECK(best.value >= best.noiseless_energy - 1e-12);
        check_attained(best, channel, hamiltonian);
        // N†(H) is a corner of H ⊗ I, so by interlacing its lowest level can be degenerate.
        const double copies =
            std::max(1.0, static_cast<double>(dim_in) - static_cast<double>(rank * (dim_out - 1)));
        CHECK(ground_energy(hamiltonian, {.channel = channel, .reach = best.value}).purity ==
              near(std::min(purity, 1 / copies), 1e-9));
    }
}

TEST_CASE("a noiseless energy that was out of reach is found later, and then kept") {
    const Observable chain = ising(13);
    const auto noiseless = [&](double gamma, double work) {
        const AnalysisOptions options{.channel = amplitude_damping(gamma), .on = Placement::each_qubit};
        return ground_energy(chain, options, {.work = work}).noiseless_energy;
    };
    const double exact = 1 - 1 / std::sin(std::acos(-1.0) / 54);
    CHECK(std::isnan(noiseless(0.1, 1)));
    CHECK(noiseless(0.2, default_work) == near(exact, 1e-9));
    CHECK(noiseless(0.3, 1) == near(exact, 1e-9));
}

TEST_CASE("the best input attains the noisy fidelity, at low and at full Kraus rank") {
    Draws draws(2);
    for (const std::size_t rank : {2, 9}) {
        const Channel channel = draws.channel(6, 4, rank);
        const Vector target = draws.unit_vector(4);
        for (const double purity : {0.17, 0.3, 1.0}) {
            const Fidelity best =
                noisy_fidelity(target, {.channel = channel, .purity = purity, .with_state = true});
            check_attained(best, channel, target * target.t());
            CHECK(best.value ==
                  near(max_expectation(channel.dual()(target * target.t()), {.purity = purity}).value));
        }
    }
}

TEST_CASE("a purity limit alone gives the closed-form fidelity, at any size") {
    const Fidelity small = noisy_fidelity(w(3), {.purity = 0.4, .with_state = true});
    CHECK(small.value == near((1 + std::sqrt((0.4 * 8 - 1) * 7)) / 8));
    check_attained(small, identity(8), w(3).vector() * w(3).vector().t());
    CHECK(noisy_fidelity(ghz(3000), {.entropy = 2400}).log2_fidelity == near(-1200));
}

TEST_CASE("each_qubit is the tensor power, and a size mismatch points to it") {
    const Channel noise = Draws(3).channel(2, 2, 3);
    CHECK(
        ground_energy(ising(4), {.channel = noise, .on = Placement::each_qubit, .purity = 0.3}).value ==
        near(ground_energy(ising(4), {.channel = Channel::from_kraus(power(noise, 4).kraus()), .purity = 0.3})
                 .value));
    CHECK_THROWS_WITH(ground_energy(ising(4), {.channel = noise}), Contains("each_qubit"));
    CHECK_THROWS_WITH(ground_energy(Observable::from_spectrum({0, 1}), {.channel = noise}),
                      Contains("spectrum"));
}

TEST_CASE("an expectation's reach is the least purity whose range holds it") {
    Draws draws(4);
    const Matrix observable = draws.hermitian(7);
    const Expectation range = expectation(observable, {.purity = 0.4, .with_state = true});
    check_attained(range.minimum, identity(7), observable);
    check_attained(range.maximum, identity(7), observable);
    CHECK(expectation(observable, {.reach = range.minimum.value}).purity == near(0.4, 1e-10));
    CHECK(expectation(observable, {.reach = range.maximum.value}).purity == near(0.4, 1e-10));
    CHECK(max_expectation(observable, {.reach = range.minimum.value}).purity == near(1.0 / 7));
    CHECK(expectation(observable, {.reach = -1e3}).status == Status::unreachable);
}

TEST_CASE("no sampled feasible state is nearer than the nearest state") {
    Draws draws(5);
    const Matrix measured = draws.state(4, 1) + 0.05 * draws.hermitian(4);
    const Matrix nearest = nearest_state(measured, {.purity = 0.6});
    CHECK(trace_of_product(nearest, nearest) == near(0.6));
    for (int trial = 0; trial < 300; ++trial) {
        const Matrix other =
            nearest_state(nearest + draws.uniform(0, 0.1) * draws.hermitian(4), {.purity = 0.6});
        CHECK(arma::norm(other - measured, "fro") >= arma::norm(nearest - measured, "fro") - 1e-12);
    }
    const Matrix from_uniform = nearest_state(eye(4) / 4, {.purity = 0.5, .constraint = Constraint::exact});
    CHECK(trace_of_product(from_uniform, from_uniform) == near(0.5));
    CHECK_THROWS_WITH(nearest_state(draws.matrix(3, 3)), Contains("not Hermitian"));
}

}  // namespace qchan::testing
