#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "qchan/channel.hpp"
#include "qchan/error.hpp"

namespace qchan {

using Qubits = std::vector<std::size_t>;

/// Times are in seconds.
struct QubitCalibration {
    std::optional<double> t1{};
    std::optional<double> t2{};
    bool is_operational = true;
};

struct GateCalibration {
    std::string name;
    Qubits qubits;
    std::optional<double> error{};  ///< Average gate error; 1 marks a gate that is out of service.
    std::optional<double> length{};
};

struct Device {
    std::vector<QubitCalibration> qubits{};
    std::vector<GateCalibration> gates{};
};

/// From IBM's backend-properties JSON, or the calibration CSV of its web page.
Device read_device(const std::filesystem::path& file);
Device parse_device(std::string_view content);

/// The qubits that have a T1 and a T2. One warning names the others.
Qubits usable_qubits(const Device& device, const WarningHandler& on_warning = {});

/// The qubits, or ordered pairs, on which the gate is calibrated and in service. One warning names the
/// others.
std::vector<Qubits> usable_sites(const Device& device, std::string_view gate,
                                 const WarningHandler& on_warning = {});

/// Thermal relaxation of each of the qubits, the first leftmost. Where T2 > 2 T1 it uses 2 T1, and warns.
Channel idle_noise(const Device& device, const Qubits& qubits, double time,
                   const WarningHandler& on_warning = {});

/// The noise of a gate without the gate itself, in Qiskit Aer's model: depolarizing, then idling for the
/// gate's length, together having the reported error. A one-qubit gate may be given many qubits.
Channel gate_noise(const Device& device, std::string_view gate, const Qubits& qubits,
                   const WarningHandler& on_warning = {});

}  // namespace qchan
