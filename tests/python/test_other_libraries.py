"""qchan against the libraries whose objects it takes, on random complex channels."""

import warnings

import cirq
import openfermion
import pytest
import qchan
import qutip
from numpy.testing import assert_allclose
from qiskit import QuantumCircuit
from qiskit import quantum_info as qi
from qiskit_aer.noise import NoiseModel, QuantumError
from qiskit_ibm_runtime import fake_provider

NOISE = qchan.random(4, 3, 1)
KRAUS = list(NOISE.kraus())
GATE = qchan.random_unitary(4, 2)
NARROW = qchan.Channel.from_stinespring(qchan.random_isometry(6, 4, 3), dims=(4, 2))


def assert_same(first, second):
    assert_allclose(first, second, atol=1e-12, rtol=0)


def qutip_super(kraus):
    dims = [[2] * (side.bit_length() - 1) for side in kraus[0].shape]
    return qutip.kraus_to_super([qutip.Qobj(operator, dims=dims) for operator in kraus])


def test_every_convention_is_that_of_its_library():
    theirs = qi.Kraus(KRAUS)
    assert_same(NOISE.choi("qiskit"), qi.Choi(theirs).data)
    assert_same(NOISE.superoperator("qiskit"), qi.SuperOp(theirs).data)
    assert_same(NOISE.ptm("qiskit"), qi.PTM(theirs).data)
    assert_same(NOISE.chi("qiskit"), qi.Chi(theirs).data)
    assert_same(NOISE.stinespring(), qi.Stinespring(theirs).data)

    theirs = qutip_super(KRAUS)
    assert_same(NOISE.superoperator("qutip"), theirs.full())
    assert_same(NOISE.choi("qutip"), qutip.to_choi(theirs).full())
    assert_same(NOISE.chi("qutip"), qutip.to_chi(theirs).full())
    assert_same(NOISE.ptm("qutip"), qutip.core.superop_reps.to_superpauli(theirs).full())

    assert_same(NOISE.choi("cirq"), cirq.kraus_to_choi(KRAUS))
    assert_same(NOISE.superoperator("cirq"), cirq.kraus_to_superoperator(KRAUS))


def test_their_channels_come_in_and_go_back_with_their_matrices():
    kinds = (qi.Kraus, qi.Choi, qi.SuperOp, qi.PTM, qi.Chi, qi.Stinespring, QuantumError)
    superoperator = qutip_super(KRAUS)
    others = [
        superoperator,
        qutip.to_choi(superoperator),
        qutip.to_kraus(superoperator),
        cirq.KrausChannel(KRAUS),
    ]
    for theirs in [kind(qi.Kraus(KRAUS)) for kind in kinds] + others:
        assert_same(qchan.as_channel(theirs).choi(), NOISE.choi())
    for theirs in (qi.Operator(GATE), qutip.Qobj(GATE), cirq.MatrixGate(GATE)):
        assert_same(qchan.as_channel(theirs).choi(), qchan.unitary(GATE).choi())

    state = qchan.random_state(4, 2, 4)
    for channel in (NOISE, NARROW):
        assert_same(qi.DensityMatrix(state).evolve(channel.to_qiskit()).data, channel(state))
        assert_same(channel.to_qutip()(qutip.Qobj(state, dims=[[2, 2], [2, 2]])).full(), channel(state))
        assert_same(qchan.as_channel(channel.to_qiskit()).choi(), channel.choi())
        assert_same(qchan.as_channel(channel.to_qutip()).choi(), channel.choi())


def test_fidelities_agree():
    ours = qchan.properties(qi.Kraus(KRAUS), qi.Operator(GATE))
    assert_same(ours.process_fidelity, qi.process_fidelity(qi.Kraus(KRAUS), qi.Operator(GATE)))
    assert_same(ours.average_fidelity, qi.average_gate_fidelity(qi.Kraus(KRAUS), qi.Operator(GATE)))
    assert_same(qchan.properties(NOISE).average_fidelity, qutip.average_gate_fidelity(qutip_super(KRAUS)))
    assert_same(ours.unitarity, qutip.unitarity(qutip_super(KRAUS)))

    first, second = qchan.random_state(4, 4, 5), qchan.random_state(4, 4, 6)
    assert_same(qchan.fidelity(qi.DensityMatrix(first), second), qi.state_fidelity(first, second))
    assert_same(
        qchan.root_fidelity(qutip.Qobj(first), second), qutip.fidelity(qutip.Qobj(first), qutip.Qobj(second))
    )
    assert_same(qchan.von_neumann_entropy(first), qi.entropy(first))


def test_their_depolarizing_parameters_are_as_the_manual_says():
    from qiskit_aer.noise import depolarizing_error

    assert_same(qchan.as_channel(depolarizing_error(0.2, 2)).choi(), qchan.depolarizing(0.2, 4).choi())
    assert_same(
        qchan.as_channel(cirq.depolarize(0.15, 2)).choi(), qchan.depolarizing(0.15 * 16 / 15, 4).choi()
    )


def test_their_hamiltonians_keep_their_matrices():
    operator = qi.SparsePauliOp(["XYI", "IZZ", "YII"], [0.5, -1.2, 0.3])
    assert_same(qchan.as_observable(operator).matrix(), operator.to_matrix())
    fermionic = openfermion.QubitOperator("X0 Y2", 0.5) + openfermion.QubitOperator("Z1", -1.2)
    assert_same(qchan.as_observable(fermionic).matrix(), openfermion.get_sparse_operator(fermionic).toarray())
    assert qchan.ground_energy(fermionic, qchan.identity(16)).energy == pytest.approx(-1.7)


def test_a_qiskit_qubit_gets_the_noise_placed_on_its_number():
    noise = qchan.local(3, [(qchan.amplitude_damping(0.4), [0]), (qi.Kraus(KRAUS), [2, 1])])
    circuit = QuantumCircuit(3)
    circuit.append(qi.Kraus(list(qchan.amplitude_damping(0.4).kraus())), [0])
    circuit.append(qi.Kraus(KRAUS), [2, 1])
    assert_same(qi.SuperOp(noise.to_qiskit()).data, qi.SuperOp(circuit).data)

    operator = qi.SparsePauliOp(["XYI", "IZZ", "IIZ"], [0.5, -1.2, 0.7])
    for given in (operator, qi.Operator(operator)):
        best = qchan.ground_energy(given, noise, purity=0.6, with_state=True)
        assert_same(qi.DensityMatrix(best.state).evolve(circuit).expectation_value(operator), best.energy)
    target = qi.random_statevector(8, seed=1)
    best = qchan.noisy_fidelity(target, noise, with_state=True)
    assert_same(qi.state_fidelity(qi.DensityMatrix(best.state).evolve(circuit), target), best.fidelity)

    for mirrored in (
        lambda: noise(target),
        lambda: qchan.sequence(noise, circuit),
        lambda: qchan.distance(noise, circuit),
    ):
        with pytest.raises(ValueError, match="mirror"):
            mirrored()


@pytest.mark.parametrize("name", ["FakeManilaV2", "FakeOslo", "FakeLondonV2", "FakeGuadalupeV2"])
def test_gate_noise_is_that_of_aer(name):
    backend = getattr(fake_provider, name)()
    compared = 0
    with warnings.catch_warnings(action="ignore"):
        errors = NoiseModel.from_backend(backend)._local_quantum_errors  # Aer has no public way to get one
        for gate in errors.keys() - {"reset", "measure"}:
            for qubits, channel in qchan.device(backend, "each", gate=gate).items():
                assert_allclose(
                    channel.to_qiskit().data,
                    qi.Choi(errors[gate][qubits].to_quantumchannel()).data,
                    atol=1e-9,
                )
                compared += 1
    assert compared > 15
