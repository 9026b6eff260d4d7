#include "qchan/device.hpp"

#include "qchan/compose.hpp"
#include "qchan/families.hpp"
#include "support/support.hpp"

namespace qchan::testing {
namespace {

/// Qubit 1 has T2 > 2 T1, qubit 2 has no T1, and the pair [1, 0] is out of service.
constexpr const char* calibration = R"({
  "qubits": [
    [{"name": "T1", "unit": "us", "value": 100}, {"name": "T2", "unit": "ms", "value": 0.08}],
    [{"name": "T1", "unit": "µs", "value": 50}, {"name": "T2", "unit": "us", "value": 130}],
    [{"name": "T2", "unit": "us", "value": 60}],
    [{"name": "T1", "unit": "us", "value": 70}, {"name": "T2", "unit": "us", "value": 20}]],
  "gates": [
    {"gate": "cx", "qubits": [0, 1], "parameters": [
      {"name": "gate_error", "unit": "", "value": 0.02}, {"name": "gate_length", "unit": "ns", "value": 400}]},
    {"gate": "cx", "qubits": [1, 0], "parameters": [{"name": "gate_error", "unit": "", "value": 1}]},
    {"gate": "cx", "qubits": [3, 0], "parameters": [
      {"name": "gate_error", "unit": "", "value": 1e-5}, {"name": "gate_length", "unit": "ns", "value": 400}]}]})";

double average_error(const Channel& channel) {
    const auto dim = static_cast<double>(channel.dim_in());
    const double process = trace_of_product(channel.choi_state(), identity(channel.dim_in()).choi_state());
    return 1 - (dim * process + 1) / (dim + 1);
}

}  // namespace

TEST_CASE("idle noise keeps the order of its qubits, and caps T2 with a warning") {
    std::string said;
    const Channel idle =
        idle_noise(parse_device(calibration), {1, 0}, 10e-6, [&](const std::string& text) { said += text; });
    CHECK(gap(idle.choi(), tensor(thermal_relaxation(50, 100, 10), thermal_relaxation(100, 80, 10)).choi()) <
          1e-14);
    CHECK_THAT(said, Contains("T2") && Contains("qubit 1"));
}

TEST_CASE("gate noise has the reported error, unless idling alone has more") {
    const Device device = parse_device(calibration);
    CHECK(average_error(gate_noise(device, "cx", {0, 1})) == near(0.02));
    CHECK(gap(gate_noise(device, "cx", {3, 0}).choi(), idle_noise(device, {3, 0}, 400e-9).choi()) < 1e-14);
}

TEST_CASE("unusable qubits and gates are left out with a warning, or refused by number") {
    const Device device = parse_device(calibration);
    std::string said;
    const WarningHandler listen = [&](const std::string& text) { said = text; };
    CHECK(usable_qubits(device, listen) == Qubits{0, 1, 3});
    CHECK_THAT(said, Contains(": 2"));
    CHECK(usable_sites(device, "cx", listen) == std::vector<Qubits>{{0, 1}, {3, 0}});
    CHECK_THAT(said, Contains("[1, 0]"));
    CHECK_THROWS_WITH(idle_noise(device, {2}, 1e-6), Contains("qubit 2") && Contains("T1"));
    CHECK_THROWS_WITH(gate_noise(device, "cx", {1, 0}), Contains("out of service"));
    CHECK_THROWS_WITH(gate_noise(device, "cx", {0, 3}), Contains("only on [3, 0]"));
}

TEST_CASE("a calibration table is read by the meaning of its columns") {
    const Device device = parse_device(GENERATE(
        "Qubit,Frequency (GHz),T1 (µs),T2 (µs),Readout error,Sqrt-x (sx) error,CNOT error,Gate time (ns)\n"
        ",5.1,60,70,3e-2,0.001,\"cx0_2: 2e-2 , cx0_1: 1e-2 \",\"cx0_1: 300, cx0_2: "
        "400\"\n2,5,50,,,,,\n1,5,40,30,,,,",
        "T2 (msec),T1 (milliseconds),CX error ,Gate length (ns),Qubit #,?x (sx) error (%)\n"
        "0.07,0.06,2:0.02;1:0.01,2:400;1:300,Q0,0.1\n0.03,0.04,,,Q1,\nN/A,0.05,,,Q2,",
        "Edited table\nqubit;t1_us;t2_us;sx error;CNOT error;Gate time (ns)\n"
        "0;60,0;70;0,001;\"0_1:0.01;0_2:0.02\";\"0_1:300;0_2:400\"\n1;40;30\n2;50000 ns"));
    REQUIRE(device.qubits.size() == 3);
    CHECK(*device.qubits[0].t1 * 1e6 == near(60));
    CHECK(*device.qubits[2].t1 * 1e6 == near(50));
    CHECK(usable_qubits(device) == Qubits{0, 1});
    CHECK(usable_sites(device, "sx") == std::vector<Qubits>{{0}});
    CHECK(usable_sites(device, "cx") == std::vector<Qubits>{{0, 1}});
    CHECK(device.gates[1].qubits == Qubits{0, 2});
    CHECK(device.gates[1].error == 0.02);
    CHECK(device.gates[1].length == 400e-9);
    CHECK(device.gates[2].error == 0.001);
    CHECK_FALSE(device.gates[2].length.has_value());
}

TEST_CASE("a calibration table that leaves a doubt is refused") {
    const std::string header = "Qubit,T1 (us),T2 (us),CZ error,Operational\n";
    CHECK_THROWS_WITH(parse_device("Qubit,T1,T2\n0,50,60"), Contains("no unit"));
    CHECK_THROWS_WITH(parse_device("Qubit,T1 (us),T2* (us)\n0,50,60"),
                      Contains("no column is headed \"T2\""));
    CHECK_THROWS_WITH(parse_device("0,50,60\n" + header + "1,50,60"), Contains("line 1"));
    CHECK_THROWS_WITH(parse_device(header + "0,50,60\n,50,60"),
                      Contains("line 3: qubit 0 has a row already"));
    CHECK_THROWS_WITH(parse_device(header + "0,5O,60"), Contains("T1 (us)") && Contains("5O"));
    CHECK_THROWS_WITH(parse_device(header + "0,50,60,0.01"), Contains("which pair"));
    CHECK_THROWS_WITH(parse_device(header + "0,50,60,1:0.01;1:0.02"), Contains("both 0.01 and 0.02"));
    CHECK_THROWS_WITH(parse_device(header + "0,50,5,60,5,,true"), Contains("7 cells"));
    CHECK_THROWS_WITH(idle_noise(parse_device(header + "0,50,60,,false"), {0}, 1),
                      Contains("not operational"));
}

}  // namespace qchan::testing
