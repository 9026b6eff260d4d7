#include "qchan/compose.hpp"
#include "qchan/distance.hpp"
#include "qchan/families.hpp"
#include "qchan/properties.hpp"
#include "qchan/states.hpp"
#include "support/support.hpp"

namespace qchan::testing {
namespace {

/// The general method must close its bounds round `exact`, and its input must attain its value.
void check_diamond(const Channel& first, const Channel& second, std::optional<double> exact = {}) {
    const DiamondNorm found = diamond_distance(first, second, {.with_input = true, .shortcuts = false});
    CAPTURE(found.lower, found.upper);
    CHECK(found.status == Status::ok);
    CHECK(found.upper - found.lower <= 1e-6 * found.lower);
    const Vector input(found.input);
    const Channel reference = identity(first.dim_in());
    const Matrix difference =
        tensor(reference, first)(input * input.t()) - tensor(reference, second)(input * input.t());
    CHECK(arma::norm(input) == near(1));
    CHECK(trace_norm(difference) == near(found.value, 1e-13));
    if (exact) {
        CHECK(found.lower <= *exact + 1e-14);
        CHECK(found.upper >= *exact - 1e-14);
        CHECK(diamond_distance(first, second).value == Approx(*exact).epsilon(1e-6));
    }
}

}  // namespace

TEST_CASE("the general diamond method gives the closed forms") {
    const Channel flips = pauli({{"II", 0.8}, {"XZ", 0.15}, {"YY", 0.05}});
    check_diamond(flips, pauli({{"II", 0.9}, {"YY", 0.07}, {"ZI", 0.03}}), 0.3);
    CHECK(diamond_distance(flips, depolarizing(0.1, 4)).method == "closed_form");
    for (const double gamma : {1e-9, 0.01, 0.36, 1.0}) {
        check_diamond(amplitude_damping(gamma), identity(), 2 * gamma);
    }
    Draws draws(1);
    for (const double arc : {1e-8, 0.3, 2.5, 5.0}) {
        const Matrix start = draws.kraus(5, 5, 1).front();
        const Matrix basis = draws.kraus(5, 5, 1).front();
        const Vector phases =
            arma::exp(Complex(0, arc) * Vector(arma::vec{0, 0.2, 0.55, 0.7, 1}, arma::vec(5)));
        CAPTURE(arc);
        check_diamond(unitary(start), unitary(start * basis * arma::diagmat(phases) * basis.t()),
                      arc < 3 ? 2 * std::sin(arc / 2) : 2);
    }
}

TEST_CASE("the diamond bounds close for random pairs, near and far") {
    Draws draws(2);
    for (int trial = 0; trial < 40; ++trial) {
        const std::size_t dim_in = 2 + draws.below(5);
        const std::size_t dim_out = 2 + draws.below(4);
        const Channel first = draws.channel(dim_in, dim_out, 3 + draws.below(6));
        const Channel second = draws.channel(dim_in, dim_out, 3 + draws.below(20));
        CAPTURE(trial, dim_in, dim_out);
        check_diamond(first, second);
        const double share = std::pow(10, -draws.uniform(1, 9));
        check_diamond(first, mix({first, second}, {1 - share, share}));
    }
    check_diamond(power(amplitude_damping(0.1), 3), identity(8), 2 * (1 - std::pow(0.9, 3)));
}

TEST_CASE("the diamond norm takes any map that preserves Hermiticity") {
    const Matrix swap = unitary("swap").kraus().front();
    CHECK(diamond_norm(Channel::from_choi(swap, {.validate = false}), {.shortcuts = false}).value ==
          near(2, 1e-6));
    const Matrix lossy = Draws(3).matrix(2, 3);
    CHECK(diamond_norm(Channel::from_kraus({lossy}, {.validate = false})).value ==
          near(std::pow(arma::norm(lossy, 2), 2), 1e-6));
    CHECK_THROWS_WITH(diamond_norm(Channel::from_choi(Draws(4).matrix(4, 4), {.validate = false})),
                      Contains("Hermiticity"));
    CHECK_THROWS_WITH(diamond_distance(identity(), identity(3)), Contains("second maps 3"));

    const DiamondNorm starved = diamond_distance(amplitude_damping(0.2), identity(), {}, {.work = 0});
    CHECK(starved.status == Status::bounded);
    CHECK(starved.lower < 0.4);
    CHECK(starved.upper >= 0.4);
}

TEST_CASE("distance compares the Choi states") {
    Draws draws(5);
    const Channel first = draws.channel(3, 2, 2);
    const Channel second = draws.channel(3, 2, 5);
    const Distance found = distance(first, second);
    CHECK(found.choi_fidelity == near(fidelity(first.choi_state(), second.choi_state())));
    CHECK(found.choi_trace_distance == near(trace_distance(first.choi_state(), second.choi_state())));
    CHECK(distance(first, first).choi_fidelity == near(1, 1e-14));
    CHECK(distance(first, first).diamond == 0);
}

TEST_CASE("properties follow their closed forms, and are empty where they mean nothing") {
    const Properties noisy = properties(depolarizing(0.3, 3));
    CHECK(noisy.average_fidelity == near(1 - 0.3 * 2 / 3));
    CHECK(noisy.unitarity == near(0.49));
    CHECK(noisy.output_purity_lower == near(0.49 + 0.51 / 3));
    CHECK(noisy.output_purity_upper == near(0.49 + 0.51 / 3));
    CHECK(noisy.kraus_rank == 9);
    CHECK((noisy.is_unital && noisy.is_extremal == false && noisy.is_ppt == false));
    CHECK(properties(depolarizing(0.75, 3)).is_ppt == true);
    CHECK(properties(werner_holevo(3)).is_extremal == true);
    CHECK(properties(erasure(0.2, 3)).coherent_information == near(0.6 * std::log2(3)));
    CHECK(std::isnan(properties(erasure(0.2)).process_fidelity));

    const Channel gate = Draws(6).channel(4, 4, 1);
    CHECK(properties(sequence(gate, depolarizing(0.16, 4)), gate).process_fidelity == near(0.85));
    CHECK(properties(gate).is_unitary);
    CHECK_THROWS_WITH(properties(gate, depolarizing(0.1, 4)), Contains("unitary"));

    const Properties transpose =
        properties(Channel::from_choi(unitary("swap").kraus().front(), {.validate = false}));
    CHECK((!transpose.is_cp && transpose.is_tp && !transpose.is_ppt && std::isnan(transpose.kraus_rank)));
}

TEST_CASE("the output purity bounds hold every sampled input") {
    Draws draws(7);
    for (const Channel& channel : {draws.channel(2, 3, 4), draws.channel(3, 3, 5), draws.channel(4, 2, 8)}) {
        const OutputPurity bounds = output_purity(channel);
        double best = 0;
        for (int trial = 0; trial < 3000; ++trial) {
            best = std::max(best, purity(channel(draws.state(channel.dim_in(), 1))));
        }
        CHECK(best <= bounds.lower + 1e-12);
        CHECK(best >= bounds.lower - (channel.dim_in() == 2 ? 1e-3 : 0.05));
        CHECK(bounds.upper < 1);
    }
}

TEST_CASE("the properties of a product are those of its whole matrix") {
    Draws draws(8);
    const Channel product = tensor(power(draws.channel(2, 2, 2), 2), draws.channel(5, 5, 3));
    const Properties by_factors = properties(product);
    const Properties whole = properties(Channel::from_kraus(product.kraus()));
    CHECK(by_factors.method == "product");
    for (const auto quantity :
         {&Properties::kraus_rank, &Properties::choi_purity, &Properties::average_fidelity,
          &Properties::unitarity, &Properties::coherent_information}) {
        CHECK(by_factors.*quantity == near(whole.*quantity));
    }
    CHECK(by_factors.is_extremal == whole.is_extremal);
    CHECK(by_factors.output_purity_upper >= whole.output_purity_lower);
    CHECK(by_factors.output_purity_lower <= whole.output_purity_upper);
}

}  // namespace qchan::testing
