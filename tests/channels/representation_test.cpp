#include "qchan/compose.hpp"
#include "qchan/derived.hpp"
#include "qchan/families.hpp"
#include "qchan/pauli_input.hpp"
#include "qchan/repair.hpp"
#include "qchan/states.hpp"
#include "support/support.hpp"

namespace qchan::testing {
namespace {

std::vector<Matrix> pauli_strings(std::size_t dim) {
    if (dim == 1) {
        return {eye(1)};
    }
    std::vector<Matrix> strings;
    for (const Matrix& start : pauli_strings(dim / 2)) {
        for (const char* letter : {"I", "X", "Y", "Z"}) {
            strings.emplace_back(arma::kron(start, parse_pauli_sum(letter).matrix()));
        }
    }
    return strings;
}

std::vector<Layout> layouts_for(const Channel& channel) {
    const bool is_on_qubits = std::has_single_bit(channel.dim_in()) && std::has_single_bit(channel.dim_out());
    const std::size_t count = !is_on_qubits ? 3 : (channel.dim_in() == channel.dim_out() ? 5 : 4);
    std::vector<Layout> layouts;
    for (std::size_t i = 0; i < count * convention_names.size(); ++i) {
        layouts.push_back({static_cast<Representation>(i % count), static_cast<Convention>(i / count)});
    }
    return layouts;
}

}  // namespace

TEST_CASE("each representation meets its definition") {
    Draws draws(1);
    for (const Channel& channel : {draws.channel(4, 4, 3), draws.channel(4, 2, 5), draws.channel(2, 3, 2)}) {
        const Matrix input = draws.matrix(channel.dim_in(), channel.dim_in());
        const Matrix output = channel(input);
        CHECK(gap(channel.superoperator() * arma::vectorise(input), arma::vectorise(output)) < 1e-13);
        CHECK(gap(channel.superoperator(Convention::toqito) * arma::vectorise(input.st()),
                  arma::vectorise(output.st())) < 1e-13);

        const Matrix isometry = channel.stinespring();
        const std::vector<std::size_t> dims{channel.dim_out(), channel.kraus().size()};
        CHECK(gap(partial_trace(isometry * input * isometry.t(), dims, {1}), output) < 1e-13);
        CHECK(gap(partial_trace(isometry * input * isometry.t(), dims, {0}), complement(channel)(input)) <
              1e-13);
    }
    const Channel narrow = draws.channel(4, 2, 5);
    const Matrix transfer = narrow.ptm();
    for (std::size_t i = 0; i < transfer.n_elem; ++i) {
        CHECK(std::abs(transfer[i] -
                       trace_of_product(pauli_strings(2)[i % 4], narrow(pauli_strings(4)[i / 4])) / 4) <
              1e-14);
    }
    const Channel square = draws.channel(4, 4, 3);
    const std::vector<Matrix> paulis = pauli_strings(4);
    const Matrix chi = square.chi();
    const Matrix input = draws.matrix(4, 4);
    Matrix sum(4, 4);
    Matrix twirled(4, 4);
    for (std::size_t i = 0; i < chi.n_elem; ++i) {
        sum += chi[i] * paulis[i % 16] * input * paulis[i / 16];
        twirled += paulis[i % 16] * square(paulis[i % 16] * input * paulis[i % 16]) * paulis[i % 16] / 256;
    }
    CHECK(gap(sum, square(input)) < 1e-13);
    CHECK(gap(twirled, pauli_twirl(square)(input)) < 1e-13);
    CHECK_THROWS_WITH(narrow.chi(), Contains("equal input and output"));
    CHECK_THROWS_WITH(identity(3).ptm(), Contains("qubits"));
}

TEST_CASE("a random channel goes through every pair of representations unchanged") {
    Draws draws(2);
    for (const Channel& channel : {draws.channel(4, 4, 3), draws.channel(2, 4, 8), draws.channel(3, 2, 4)}) {
        const Dims dims{channel.dim_in(), channel.dim_out()};
        const Matrix choi = channel.choi();
        for (const Layout from : layouts_for(channel)) {
            CAPTURE(dims, from.representation, from.convention);
            const Matrix given = convert(choi, {}, from, dims);
            double worst = 0;
            for (const Layout to : layouts_for(channel)) {
                worst = std::max(worst, gap(convert(convert(given, from, to, dims), to, {}, dims), choi));
            }
            CHECK(worst < 1e-14);
            const Channel read = Channel::from_matrix(given, from.representation,
                                                      {.dims = dims, .convention = from.convention});
            CHECK(gap(Channel::from_kraus(read.kraus()).choi(), choi) < 1e-14);
            CHECK(gap(Channel::from_stinespring(read.stinespring(), {.dims = dims}).choi(), choi) < 1e-14);
        }
    }
}

TEST_CASE("an array that fails as given names the key that would make it fit") {
    const Channel channel = Draws(3).channel(2, 2, 3);
    CHECK_THROWS_WITH(Channel::from_chi(channel.chi(Convention::qiskit)),
                      Contains(R"(convention = "qiskit")"));
    CHECK_THROWS_WITH(Channel::from_chi(channel.chi(Convention::qutip)), Contains(R"(convention = "qutip")"));
    CHECK_THROWS_WITH(Channel::from_choi(channel.superoperator()), Contains(R"(kind = "superoperator")"));
    CHECK_THROWS_WITH(Channel::from_ptm(channel.ptm().st()), Contains("transpose"));
    CHECK_THROWS_WITH(Channel::from_ptm(0.99 * channel.ptm()), Contains("0.01") && Contains("repair"));

    Matrix skewed = channel.choi();
    skewed(0, 1) += 1e-3;
    CHECK_THROWS_WITH(Channel::from_choi(skewed), Contains("not Hermitian"));
    CHECK(gap(Channel::from_choi(skewed, {.validate = false}).choi(), skewed) == 0);
    CHECK_THROWS_WITH(Channel::from_choi(skewed, {.validate = false}).kraus(), Contains("not Hermitian"));
}

TEST_CASE("a complement has the dimension of the Kraus rank") {
    const Channel channel = Draws(4).channel(3, 3, 2);
    CHECK(complement(mix({channel, channel}, {0.3, 0.7})).dim_out() == 2);
    CHECK(gap(complement(amplitude_damping(0.3)).choi(), amplitude_damping(0.7).choi()) < 1e-15);
}

TEST_CASE("lindblad solves the master equation, at short and long times") {
    Matrix lowering(2, 2);
    lowering(0, 1) = std::sqrt(0.3);
    for (const double time : {0.0, 0.01, 2.0, 1e5}) {
        CHECK(gap(lindblad({lowering}, time).choi(), amplitude_damping(-std::expm1(-0.3 * time)).choi()) <
              1e-10);
    }
    Draws draws(5);
    const Matrix hamiltonian = draws.hermitian(3);
    const Matrix jump = draws.matrix(3, 3);
    const Matrix start = draws.state(3, 2);
    const auto at = [&](double time) { return lindblad({jump}, time, hamiltonian)(start); };
    const Matrix rho = at(0.4);
    const Matrix rate = Complex(0, -1) * (hamiltonian * rho - rho * hamiltonian) + jump * rho * jump.t() -
                        (jump.t() * jump * rho + rho * jump.t() * jump) / 2;
    CHECK(gap((at(0.4 + 1e-5) - at(0.4 - 1e-5)) / 2e-5, rate) < 1e-7);
    CHECK_THROWS_WITH(lindblad({jump, lowering}, 1), Contains("jump 1"));
}

TEST_CASE("repair gives the projection on the set of channels") {
    Draws draws(6);
    for (const Channel& truth :
         {draws.channel(2, 2, 1), draws.channel(3, 2, 2), draws.channel(2, 5, 10), draws.channel(4, 4, 2)}) {
        const Dims dims{truth.dim_in(), truth.dim_out()};
        for (const double noise : {0.0, 1e-7, 0.02, 30.0}) {
            CAPTURE(dims, noise);
            const Matrix measured = truth.choi() + noise * draws.matrix(dims[0] * dims[1], dims[0] * dims[1]);
            const Repair repair =
                nearest_channel(Channel::from_choi(measured, {.dims = dims, .validate = false}));
            const Matrix nearest = repair.channel.choi();
            CHECK(repair.status == Status::ok);
            CHECK(repair.channel.tp_violation() < 1e-14);
            CHECK(arma::eig_sym(nearest).min() > -1e-14);
            CHECK(repair.distance == near(arma::norm(measured - nearest, "fro")));
            CHECK(repair.distance <= arma::norm(measured - truth.choi(), "fro") + 1e-12);

            // At the projection, the residual is Y ⊗ I less a positive matrix that is orthogonal to it.
            const Matrix residual = (measured + measured.t()) / 2 - nearest;
            const Matrix shift = partial_trace(residual * nearest, {dims[0], dims[1]}, {1});
            const Matrix slack = arma::kron(shift, eye(dims[1])) - residual;
            CHECK(arma::abs(slack * nearest).max() < 1e-9 * (1 + noise));
            CHECK(arma::eig_sym(Matrix((slack + slack.t()) / 2)).min() > -1e-9 * (1 + noise));
        }
    }
    std::string said;
    Channel::from_kraus({0.9 * eye(2)},
                        {.repair = true, .on_warning = [&](const std::string& text) { said = text; }});
    CHECK_THAT(said, Contains("repair moved"));
}

}  // namespace qchan::testing
