#include "forms/leaf_form.hpp"

namespace qchan {
namespace {

/// Any linear map, completely positive or not.
class ChoiForm final : public LeafForm {
public:
    ChoiForm(Matrix choi, const Outline& outline) : LeafForm(outline), choi_(std::move(choi)) {}

    /// The dual's Choi matrix is the conjugate with its two factors swapped.
    [[nodiscard]] Channel dual() const override {
        arma::uvec swapped(choi_.n_rows);
        for (std::size_t index = 0; index < swapped.size(); ++index) {
            swapped[index] = (index % in()) * out() + index / in();
        }
        return make<ChoiForm>(arma::conj(choi_(swapped, swapped)), reversed(outline()));
    }

    [[nodiscard]] Matrix choi() const override { return choi_; }

private:
    [[nodiscard]] Matrix apply(const Matrix& matrix) const override {
        Matrix result(out(), out());
        for (std::size_t j = 0; j < in(); ++j) {
            for (std::size_t i = 0; i < in(); ++i) {
                if (matrix.at(i, j) != 0.0) {
                    result += matrix.at(i, j) * choi_.submat(i * out(), j * out(), arma::size(result));
                }
            }
        }
        return result;
    }

    Matrix choi_;
};

}  // namespace

Channel choi_channel(Matrix choi, const Outline& outline) {
    return Form::make<ChoiForm>(std::move(choi), outline);
}

}  // namespace qchan
