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

}  // namespace qchan::testing
