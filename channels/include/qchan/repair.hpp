#pragma once

#include "qchan/channel.hpp"
#include "qchan/status.hpp"

namespace qchan {

struct Repair {
    Channel channel;  ///< Completely positive and trace preserving to rounding, whatever the status.
    double distance;  ///< How far the Choi matrix moved, in the Frobenius norm.
    double lower;     ///< No channel is nearer than this.
    Status status;    ///< `bounded` if the search stopped short of 10⁻⁹.
    std::size_t steps;
};

/// The channel whose Choi matrix is nearest to that of any linear map, in the Frobenius norm.
///
/// Newton's method minimises ½‖(C + Y ⊗ I)₊‖² − Tr Y over Hermitian Y, with one diagonalisation of the size
/// of C in each step. About ten steps are usual.
Repair nearest_channel(const Channel& map);

}  // namespace qchan
