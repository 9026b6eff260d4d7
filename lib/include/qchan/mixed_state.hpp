#pragma once

#include <memory>
#include <vector>

#include "qchan/matrix_fwd.hpp"

namespace qchan {

/// background · I + scale · (A − threshold)₊, where A is a tensor product of positive operators.
struct ProductState {
    /// Σ values[i] |v_i⟩⟨v_i|, over the orthonormal columns of `vectors`.
    struct Factor {
        std::vector<double> values;
        std::shared_ptr<const Matrix> vectors;
        std::size_t copies = 1;

        /// The factor acts on reference ⊗ input. In the whole state, all references come before all inputs.
        std::size_t reference_dim = 1;
    };

    std::vector<Factor> factors{};
    Wide scale = 1;
    Wide threshold = 0;  ///< Not negative.
    Wide background = 0;
};

/// A density matrix in one of two factored forms, so that it need not fit in memory. Copies are cheap.
class MixedState {
public:
    /// background · I + Σ weights[i] |v_i⟩⟨v_i|, over the columns of `vectors`. Those without weight are
    /// dropped.
    MixedState(Matrix vectors, std::vector<double> weights, double background = 0);
    MixedState(ProductState product);

    [[nodiscard]] Wide dimension() const;

    /// Null unless it has the product form.
    [[nodiscard]] const ProductState* product() const;

    /// These throw for the product form.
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
