#include "internal/sizes.hpp"
#include "objectives/spectral_objective.hpp"

namespace qchan {
namespace {

/// The projector on the target: one level of 1, at any size.
class NoiselessTarget final : public SpectralObjective {
public:
    NoiselessTarget(PureState target, const Resources& resources)
        : SpectralObjective(target.dimension(), resources), target_(std::move(target)) {}

    [[nodiscard]] double memory(bool with_state) const override {
        if (!with_state) {
            return 0;
        }
        const Wide entries = dimension() <= limits::dense_dimension ? dimension() * dimension() : dimension();
        return 3.0 * sizeof(Complex) * static_cast<double>(entries);
    }

private:
    [[nodiscard]] Spectrum find_spectrum() const override {
        std::vector<Level> levels{{1, 1}};
        if (dimension() > 1) {
            levels.push_back({0, dimension() - 1});
        }
        return Spectrum(std::move(levels));
    }
    [[nodiscard]] Eigensystem find_eigensystem() const override { return {{1}, target_.vector()}; }
    [[nodiscard]] std::string_view route() const override { return "closed_form"; }

    PureState target_;
};

class NoisyTarget final : public SpectralObjective {
public:
    NoisyTarget(PureState target, Channel channel, const Resources& resources)
        : SpectralObjective(channel.wide_dim_in(), resources),
          target_(std::move(target)),
          channel_(std::move(channel)) {}

    [[nodiscard]] double memory(bool with_state) const override {
        const Wide larger = std::max(dimension(), target_.dimension());
        admit_dense("the noisy target", larger);
        return dense_memory(larger, with_state);
    }

private:
    [[nodiscard]] bool has_low_rank() const {
        const std::optional<std::size_t> count = channel_.known_kraus_count();
        return count && static_cast<Wide>(*count) < dimension();
    }

    /// The columns K†ψ, whose projectors add up to N†(ψ).
    [[nodiscard]] Matrix branches() const {
        const Vector target = target_.vector();
        const std::vector<Matrix> operators = channel_.kraus();
        Matrix columns(channel_.dim_in(), operators.size());
        for (std::size_t k = 0; k < operators.size(); ++k) {
            columns.col(k) = operators[k].t() * target;
        }
        return columns;
    }

    [[nodiscard]] Matrix matrix() const {
        const Vector target = target_.vector();
        return channel_.dual()(target * target.t());
    }

    [[nodiscard]] Spectrum find_spectrum() const override {
        if (!has_low_rank()) {
            return Spectrum(hermitian_eigenvalues(matrix()));
        }
        const Matrix columns = branches();
        std::vector<Level> levels{{0, dimension() - static_cast<Wide>(columns.n_cols)}};
        for (const double value : hermitian_eigenvalues(columns.t() * columns)) {
            levels.push_back({value, 1});
        }
        return Spectrum(std::move(levels));
    }

    [[nodiscard]] Eigensystem find_eigensystem() const override {
        return has_low_rank() ? gram_eigensystem(branches()) : hermitian_eigensystem(matrix());
    }
    [[nodiscard]] std::string_view route() const override { return has_low_rank() ? "gram" : "dense"; }

    PureState target_;
    Channel channel_;
};

}  // namespace

std::shared_ptr<const Objective> target_objective(const PureState& target, const Noise& noise,
                                                  const Resources& resources) {
    if (std::optional<Channel> channel = place_noise(noise, "the target", target.dimension())) {
        return std::make_shared<NoisyTarget>(target, *std::move(channel), resources);
    }
    return std::make_shared<NoiselessTarget>(target, resources);
}

}  // namespace qchan
