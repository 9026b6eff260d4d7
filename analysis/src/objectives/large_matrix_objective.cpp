#include "objectives/iterative_objective.hpp"
#include "qchan/matrix.hpp"

namespace qchan {
namespace {

class LargeMatrixObjective final : public IterativeObjective {
public:
    LargeMatrixObjective(Wide dimension, std::function<Matrix()> build, const Resources& resources)
        : IterativeObjective(dimension, resources), build_(std::move(build)) {}

    /// The matrix, and its blocks or a copy while the noise acts.
    [[nodiscard]] double memory(bool /*with_state*/) const override {
        return 2.0 * sizeof(Complex) * static_cast<double>(dimension() * dimension());
    }

private:
    struct Parts {
        double mean;
        double deviation;
        std::unique_ptr<BlockOperator> blocks;
    };

    [[nodiscard]] const Parts& parts() const {
        return parts_.get([&] {
            Matrix matrix = build_();
            const auto size = static_cast<double>(matrix.n_rows);
            const double mean = arma::trace(matrix).real() / size;
            matrix.diag() -= mean;
            const double deviation = arma::norm(matrix, "fro") / std::sqrt(size);
            return Parts{mean, deviation, dense_blocks(std::move(matrix))};
        });
    }

    [[nodiscard]] double mean() const override { return parts().mean; }
    [[nodiscard]] double radius() const override { return std::max(mean(), 1 - mean()); }
    [[nodiscard]] Deviation deviation() const override { return {parts().deviation, parts().deviation}; }
    [[nodiscard]] const BlockOperator* blocks() const override { return parts().blocks.get(); }

    std::function<Matrix()> build_;
    Lazy<Parts> parts_;
};

}  // namespace

std::shared_ptr<const Objective> large_matrix_objective(Wide dimension, std::function<Matrix()> build,
                                                        const Resources& resources) {
    return std::make_shared<LargeMatrixObjective>(dimension, std::move(build), resources);
}

}  // namespace qchan
