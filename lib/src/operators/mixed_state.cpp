#include "qchan/mixed_state.hpp"

#include "internal/range.hpp"
#include "internal/sizes.hpp"
#include "qchan/eigen.hpp"

namespace qchan {

struct MixedState::Data {
    Matrix vectors;
    std::vector<double> weights;
    double background;
};

MixedState::MixedState(Matrix vectors, std::vector<double> weights, double background) {
    if (weights.size() != vectors.n_cols) {
        fail("the state has {} weights for {} vectors", weights.size(), vectors.n_cols);
    }
    for (double& weight : weights) {
        weight = non_negative.admit("a weight of the state", weight);
    }
    if (const arma::uvec used = arma::find(arma::vec(weights)); used.size() < weights.size()) {
        vectors = vectors.cols(used).eval();
        std::erase(weights, 0.0);
    }
    data_ = std::make_shared<Data>(
        Data{std::move(vectors), std::move(weights), non_negative.admit("the background", background)});
}

Wide MixedState::dimension() const { return static_cast<Wide>(data_->vectors.n_rows); }
const Matrix& MixedState::vectors() const { return data_->vectors; }
const std::vector<double>& MixedState::weights() const { return data_->weights; }
double MixedState::background() const { return data_->background; }

Matrix MixedState::matrix() const {
    admit_dense("the state", dimension());
    Matrix dense = mix_projectors(vectors(), weights());
    dense.diag() += background();
    return dense;
}

}  // namespace qchan
