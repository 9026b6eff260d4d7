#pragma once

#include <string>
#include <string_view>

namespace qchan {

/// What a heading of a calibration table means. IBM words them anew every year or two.
struct CalibrationColumn {
    enum class Meaning { none, qubit, t1, t2, operational, gate_error, gate_length };

    explicit CalibrationColumn(std::string_view text);

    std::string heading;
    Meaning meaning = Meaning::none;
    std::string gate{};  ///< In Qiskit's spelling. Empty for a length that holds for any gate.
    std::string unit{};  ///< One of time, "%", or none.
};

}  // namespace qchan
