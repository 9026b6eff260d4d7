#pragma once

#include <memory>
#include <vector>

#include "qchan/matrix_fwd.hpp"

namespace qchan {

/// A density matrix in factored form: background · I + Σ weights[i] |v_i⟩⟨v_i|. Copies are cheap.
class MixedState {
public:
    /// The v_i are the columns of `vectors`. Those without weight are dropped.
    MixedState(Matrix vectors, std::vector<double> weights, double background = 0);

    [[nodiscard]] Wide dimension() const;
    [[nodiscard]] const Matrix& vectors() const;
    [[nodiscard]] const std::vector<double>& weights() const;
    [[nodiscard]] double background() const;

    /// Throws above the dense limit.
    [[nodiscard]] Matrix matrix() const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

}  // namespace qchan
