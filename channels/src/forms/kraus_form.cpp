#include "forms/leaf_form.hpp"

namespace qchan {
namespace {

class KrausForm final : public LeafForm {
public:
    KrausForm(std::vector<Matrix> operators, const Outline& outline)
        : LeafForm(outline), operators_(std::move(operators)) {}

    [[nodiscard]] Channel dual() const override {
        std::vector<Matrix> adjoints;
        adjoints.reserve(operators_.size());
        for (const Matrix& kraus_operator : operators_) {
            adjoints.emplace_back(kraus_operator.t());
        }
        return make<KrausForm>(std::move(adjoints), reversed(outline()));
    }

    [[nodiscard]] std::vector<Matrix> kraus() const override { return operators_; }
    [[nodiscard]] Matrix choi() const override { return choi_from_kraus(operators_); }

private:
    [[nodiscard]] Matrix apply(const Matrix& matrix) const override {
        Matrix result(out(), out());
        for (const Matrix& kraus_operator : operators_) {
            result += kraus_operator * matrix * kraus_operator.t();
        }
        return result;
    }

    [[nodiscard]] ChoiSpectrum find_spectrum() const override {
        return prefers_gram() ? gram_spectrum(operators_) : Form::find_spectrum();
    }

    std::vector<Matrix> operators_;
};

}  // namespace

Channel kraus_channel(std::vector<Matrix> operators, bool is_verified, double tolerance) {
    const Outline outline{.dim_in = static_cast<Wide>(operators.front().n_cols),
                          .dim_out = static_cast<Wide>(operators.front().n_rows),
                          .kraus_count = static_cast<Wide>(operators.size()),
                          .is_verified = is_verified,
                          .tolerance = tolerance};
    return Form::make<KrausForm>(std::move(operators), outline);
}

}  // namespace qchan
