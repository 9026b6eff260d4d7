#include "qchan/compose.hpp"
#include "qchan/families.hpp"
#include "support/support.hpp"

namespace qchan::testing {
namespace {

/// One of each stored form, square and not.
std::vector<Channel> every_form(Draws& draws) {
    const Channel wide = draws.channel(2, 3, 2);
    const Channel narrow = draws.channel(3, 2, 4);
    const Channel from_choi = Channel::from_choi(draws.channel(3, 2, 6).choi(), {.dims = {{3, 2}}});
    return {wide,
            narrow,
            from_choi,
            depolarizing(0.3, 3),
            werner_holevo(3),
            tensor(wide, from_choi),
            tensor(draws.channel(5, 4, 2), wide),
            power(draws.channel(2, 2, 2), 3),
            sequence(wide, from_choi, wide),
            sequence(tensor(wide, narrow), tensor(narrow, wide)),
            mix({narrow, from_choi}, {0.25, 0.75}),
            tensor(wide, local(3, {{draws.channel(4, 4, 2), {2, 0}}, {draws.channel(2, 2, 2), {1}}})),
            tensor(mix({narrow, from_choi}, {0.5, 0.5}), sequence(wide, depolarizing(0.2, 3)))};
}

Matrix choi_by_definition(const Channel& channel) {
    const std::size_t size = channel.dim_in();
    Matrix choi(size * channel.dim_out(), size * channel.dim_out());
    for (std::size_t index = 0; index < size * size; ++index) {
        Matrix unit(size, size);
        unit[index] = 1;
        choi += arma::kron(unit, channel(unit));
    }
    return choi;
}

}  // namespace

TEST_CASE("action, dual, Choi matrix, spectrum and Kraus operators describe one map") {
    Draws draws(1);
    for (const Channel& channel : every_form(draws)) {
        CAPTURE(channel.dim_in(), channel.dim_out());
        const Matrix input = draws.matrix(channel.dim_in(), channel.dim_in());
        const Matrix probe = draws.hermitian(channel.dim_out());
        CHECK(std::abs(arma::trace(channel.dual()(probe) * input) - arma::trace(probe * channel(input))) <
              1e-11);
        CHECK(gap(apply_kraus(channel.kraus(), input), channel(input)) < 1e-12);
        CHECK(gap(channel.choi(), choi_by_definition(channel)) < 1e-13);
        CHECK(channel.cp_violation() < 1e-13);
        CHECK(channel.tp_violation() < 1e-13);

        std::vector<double> listed;
        for (const Level& level : channel.choi_spectrum().spectrum.levels()) {
            listed.insert(listed.begin(), std::lround(level.multiplicity), static_cast<double>(level.value));
        }
        const Matrix state = channel.choi_state();
        CHECK(arma::abs(arma::vec(listed) - arma::eig_sym(Matrix((state + state.t()) / 2))).max() < 1e-13);
    }
}

TEST_CASE("the first factor is leftmost, and the first step acts first") {
    Draws draws(2);
    const std::vector<Matrix> first = draws.kraus(2, 3, 2);
    const std::vector<Matrix> second = draws.kraus(3, 2, 3);
    const Channel a = Channel::from_kraus(first);
    const Channel b = Channel::from_kraus(second);
    const Matrix x = draws.matrix(2, 2);
    const Matrix y = draws.matrix(3, 3);
    CHECK(gap(tensor(a, b)(arma::kron(x, y)), arma::kron(apply_kraus(first, x), apply_kraus(second, y))) <
          1e-13);
    CHECK(gap(sequence(a, b)(x), apply_kraus(second, apply_kraus(first, x))) < 1e-13);
    CHECK_THROWS_WITH(sequence(a, a), Contains("step 2"));
    CHECK_THROWS_WITH(mix({a, a}, {0.5, 0.6}), Contains("1.1"));
}

TEST_CASE("a local step has its own first qubit where `on` starts") {
    Draws draws(8);
    const Channel a = draws.channel(2, 2, 2);
    const Channel b = draws.channel(2, 2, 3);
    const Channel joined = Channel::from_kraus(tensor(a, b).kraus());
    CHECK(gap(local(3, {{joined, {2, 0}}, {b, {2}}}).choi(), tensor(b, identity(), sequence(a, b)).choi()) <
          1e-14);
    CHECK_THROWS_WITH(local(3, {{joined, {2, 3}}}), Contains("step 1") && Contains("no qubit 3"));
    CHECK_THROWS_WITH(local(3, {{joined, {1, 1}}}), Contains("twice"));
    CHECK_THROWS_WITH(local(3, {{a, {0}}, {joined, {1}}}), Contains("step 2") && Contains("dimension 4"));
}

TEST_CASE("a degenerate Choi matrix gives a minimal set of Kraus operators") {
    Draws draws(3);
    const Channel turned = sequence(draws.channel(3, 3, 1), werner_holevo(3), draws.channel(3, 3, 1));
    const std::vector<Matrix> operators = Channel::from_choi(turned.choi()).kraus();
    const Matrix input = draws.matrix(3, 3);
    CHECK(operators.size() == 3);
    CHECK(gap(apply_kraus(operators, input), turned(input)) < 1e-13);
}

TEST_CASE("right_first mirrors the qubits of Kraus operators and Choi matrices") {
    Draws draws(4);
    const Channel a = draws.channel(2, 4, 2);
    const Channel b = draws.channel(2, 2, 3);
    const Channel c = draws.channel(2, 2, 2);
    const ChannelOptions mirrored{.qubit_order = QubitOrder::right_first};
    CHECK(gap(Channel::from_kraus(tensor(c, b).kraus(), mirrored).choi(), tensor(b, c).choi()) < 1e-14);
    const ChannelOptions with_dims{.dims = {{4, 8}}, .qubit_order = QubitOrder::right_first};
    CHECK(gap(Channel::from_choi(tensor(a, b).choi(), with_dims).choi(),
              tensor(b, Channel::from_kraus(a.kraus(), mirrored)).choi()) < 1e-14);
}

TEST_CASE("the checks give the size of a violation, and hint at a reading that fits") {
    const Matrix swap = unitary("swap").kraus().front();
    const Channel transpose = Channel::from_choi(swap, {.validate = false});
    CHECK(transpose.cp_violation() == near(0.5));
    CHECK(transpose.is_tp());
    CHECK_THROWS_WITH(transpose.kraus(), Contains("not completely positive"));
    CHECK_THROWS_WITH(Channel::from_choi(swap), Contains("-0.5"));
    CHECK(Channel::from_kraus({0.5 * eye(2)}, {.validate = false}).tp_violation() == near(0.75));
    CHECK_THROWS_WITH(Channel::from_kraus({0.5 * eye(2)}), Contains("trace") && Contains("0.75"));

    const Channel damping = amplitude_damping(0.3);
    CHECK_THROWS_WITH(Channel::from_choi(damping.choi_state()), Contains("choi_state"));
    CHECK_THROWS_WITH(Channel::from_choi(swap * damping.choi() * swap), Contains(R"(convention = "cirq")"));
    CHECK_THROWS_WITH(Channel::from_choi(Draws(5).channel(2, 8, 3).choi()), Contains("dims = [2, 8]"));
}

TEST_CASE("a form that is too large is refused before it is allocated") {
    const Channel many = power(amplitude_damping(0.1), 200);
    CHECK(many.wide_dim_in() == std::exp2(200.0));
    CHECK_THROWS_WITH(many.choi(), Contains("2^400") && Contains("limit"));
    CHECK_THROWS_WITH(many.kraus(), Contains("limit"));
}

TEST_CASE("the named families follow their definitions") {
    const Matrix rho = Draws(6).state(2, 2);
    const Matrix qutrit = Draws(7).state(3, 3);
    const Matrix x = unitary("x").kraus().front();
    const Matrix z = unitary("z").kraus().front();
    CHECK(gap(depolarizing(0.3, 3)(qutrit), 0.7 * qutrit + 0.1 * eye(3)) < 1e-15);
    CHECK(gap(werner_holevo(3)(qutrit), (eye(3) - qutrit.st()) / 2) < 1e-15);
    CHECK(trace(3)(qutrit)(0, 0).real() == near(1));
    CHECK(gap(bit_flip(0.2)(rho), 0.8 * rho + 0.2 * x * rho * x) < 1e-15);
    CHECK(gap(phase_flip(0.2)(rho), 0.8 * rho + 0.2 * z * rho * z) < 1e-15);
    CHECK(gap(pauli({{"II", 0.9}, {"XI", 0.1}}).choi(), tensor(bit_flip(0.1), identity()).choi()) < 1e-15);
    CHECK(std::abs(phase_damping(0.36)(rho)(0, 1) - 0.8 * rho(0, 1)) < 1e-15);
    CHECK(gap(erasure(0.25)(rho).submat(0, 0, 1, 1), 0.75 * rho) < 1e-15);
    CHECK(erasure(0.25)(rho)(2, 2).real() == near(0.25));
    CHECK(gap(sequence(unitary("sx"), unitary("sx")).choi(), unitary("x").choi()) < 1e-15);
    CHECK(gap(sequence(unitary("t"), unitary("t")).choi(), unitary("s").choi()) < 1e-15);
    CHECK(unitary("s").kraus().front()(1, 1) == Complex(0, 1));
    CHECK(unitary("cx").kraus().front()(3, 2) == 1.0);
    CHECK(gap(random(3, 2, 7).choi(), random(3, 2, 7).choi()) == 0);
    CHECK(gap(random(3, 2, 7).choi(), random(3, 2, 8).choi()) > 0.01);
    CHECK(random(3, 2, 7).tp_violation() < 1e-14);

    for (const double t2 : {10.0, 70.0, 100.0}) {
        const Matrix relaxed = thermal_relaxation(50, t2, 20, 0.1)(rho);
        CHECK(relaxed(1, 1).real() == near(0.1 + (rho(1, 1).real() - 0.1) * std::exp(-0.4)));
        CHECK(std::abs(relaxed(0, 1) - rho(0, 1) * std::exp(-20 / t2)) < 1e-15);
        CHECK(arma::trace(relaxed).real() == near(1));
    }
    CHECK(gap(amplitude_damping(-std::expm1(-0.4), 0.1).choi(), thermal_relaxation(50, 100, 20, 0.1).choi()) <
          1e-15);
    CHECK_THROWS_WITH(thermal_relaxation(50, 120, 1), Contains("t2") && Contains("t1"));
    CHECK_THROWS_WITH(amplitude_damping(1.2), Contains("gamma = 1.2"));
}

}  // namespace qchan::testing
