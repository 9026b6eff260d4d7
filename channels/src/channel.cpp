#include "qchan/channel.hpp"

#include "checks.hpp"
#include "forms/form.hpp"
#include "internal/matrix_checks.hpp"
#include "internal/sizes.hpp"
#include "qchan/eigen.hpp"

namespace qchan {
namespace {

std::size_t narrow(Wide dimension) {
    if (dimension > 0x1p63L) {
        fail("dimension {} does not fit in an integer: use wide_dim_in and wide_dim_out",
             dimension_text(dimension));
    }
    return static_cast<std::size_t>(dimension);
}

/// The strongest operator first, each with its largest entry real and positive.
std::vector<Matrix> minimal_kraus(const Channel& channel) {
    constexpr double negligible = 1e-12;
    const Eigensystem system = hermitian_eigensystem(channel.choi());
    std::vector<Matrix> operators;
    for (std::size_t i = system.values.size();
         i-- > 0 && system.values[i] > negligible * system.values.back();) {
        const Vector column = system.vectors.col(i);
        const Complex largest = column[arma::abs(column).index_max()];
        const Complex scale = std::sqrt(system.values[i]) * std::abs(largest) / largest;
        operators.emplace_back(arma::reshape(scale * column, channel.dim_out(), channel.dim_in()));
    }
    return operators;
}

}  // namespace

std::size_t Channel::dim_in() const { return narrow(wide_dim_in()); }

std::size_t Channel::dim_out() const { return narrow(wide_dim_out()); }

Wide Channel::wide_dim_in() const { return form_->outline().dim_in; }

Wide Channel::wide_dim_out() const { return form_->outline().dim_out; }

Matrix Channel::operator()(Matrix matrix) const {
    require_square("the channel's input", matrix);
    if (static_cast<Wide>(matrix.n_rows) != wide_dim_in()) {
        fail("the channel takes dimension {}, but its input has dimension {}", dimension_text(wide_dim_in()),
             matrix.n_rows);
    }
    return form_->act(std::move(matrix), {});
}

Channel Channel::dual() const { return form_->dual(); }

std::vector<Matrix> Channel::kraus() const {
    if (form_->has_affordable_kraus()) {
        return form_->kraus();
    }
    if (!form_->outline().is_verified) {
        require_cp(*this, form_->outline().tolerance);
    }
    return minimal_kraus(*this);
}

Matrix Channel::choi() const {
    admit_dense("the Choi matrix", form_->choi_dimension());
    return form_->choi();
}

Matrix Channel::choi_state() const {
    Matrix state = choi();
    state /= static_cast<double>(dim_in());
    return state;
}

const ChoiSpectrum& Channel::choi_spectrum() const { return form_->choi_spectrum(); }

std::size_t Channel::choi_spectrum_dimension() const { return form_->spectrum_dimension(); }

std::optional<std::size_t> Channel::known_kraus_count() const {
    if (!form_->has_affordable_kraus()) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(form_->outline().kraus_count);
}

std::vector<Factor> Channel::factors() const {
    const std::span<const Factor> stored = form_->factors();
    return stored.empty() ? std::vector{Factor{*this}} : std::vector(stored.begin(), stored.end());
}

}  // namespace qchan
