// Channels from users' numbers: checked, and with a hint when another reading of them would fit.

#include "checks.hpp"
#include "forms/form.hpp"
#include "internal/matrix_checks.hpp"
#include "internal/range.hpp"
#include "internal/sizes.hpp"
#include "qchan/families.hpp"

namespace qchan {
namespace {

double admit_tolerance(const ArrayOptions& options) {
    return non_negative.admit("tolerance", admit_finite("tolerance", options.tolerance));
}

void admit_operators(std::vector<Matrix>& operators, const ArrayOptions& options) {
    if (operators.empty()) {
        fail("a channel needs at least one Kraus operator");
    }
    const std::array<std::size_t, 2> dims{operators.front().n_cols, operators.front().n_rows};
    if (operators.size() * dims[0] * dims[1] > limits::kraus_entries) {
        fail("the Kraus operators have more than the limit of {} entries", limits::kraus_entries);
    }
    admit_dense("the channel", static_cast<Wide>(std::max(dims[0], dims[1])));
    if (options.dims && *options.dims != dims) {
        fail("dims = [{}], but operators of size {} × {} map dimension {} to {}",
             fmt::join(*options.dims, ", "), dims[1], dims[0], dims[0], dims[1]);
    }
    for (std::size_t k = 0; k < operators.size(); ++k) {
        require_finite(fmt::format("Kraus operator {}", k), operators[k]);
        if (operators[k].n_cols != dims[0] || operators[k].n_rows != dims[1]) {
            fail("Kraus operator {} is {} × {}, but the first is {} × {}", k, operators[k].n_rows,
                 operators[k].n_cols, dims[1], dims[0]);
        }
        if (options.qubit_order == QubitOrder::right_first) {
            operators[k] = reverse_qubits(operators[k]);
        }
    }
}

/// ‖Σ K† K − I‖, or ‖Σ K K† − I‖ for the adjoints.
double completeness_error(const std::vector<Matrix>& operators, bool of_adjoints = false) {
    const std::size_t size = of_adjoints ? operators.front().n_rows : operators.front().n_cols;
    Matrix sum(size, size);
    for (const Matrix& matrix : operators) {
        sum += of_adjoints ? Matrix(matrix * matrix.t()) : Matrix(matrix.t() * matrix);
    }
    return distance_from_identity(std::move(sum));
}

std::array<std::size_t, 2> choi_dims(std::size_t size, const ArrayOptions& options) {
    if (options.dims) {
        if (static_cast<Wide>((*options.dims)[0]) * static_cast<Wide>((*options.dims)[1]) !=
            static_cast<Wide>(size)) {
            fail("the product of dims = [{}] must be the matrix's dimension, {}",
                 fmt::join(*options.dims, ", "), size);
        }
        return *options.dims;
    }
    const auto root = static_cast<std::size_t>(std::lround(std::sqrt(size)));
    if (root * root != size) {
        fail("the matrix has dimension {}, which is not a square: give dims = [d_in, d_out]", size);
    }
    return {root, root};
}

/// How far from I the matrix is after tracing out the output, were the input of this dimension and place.
double marginal_error(const Matrix& choi, std::size_t dim_in, double scale, bool input_first = true) {
    const std::size_t dim_out = choi.n_rows / dim_in;
    const auto index = [&](std::size_t in, std::size_t out) {
        return input_first ? in * dim_out + out : out * dim_in + in;
    };
    Matrix marginal(dim_in, dim_in);
    for (std::size_t j = 0; j < dim_in; ++j) {
        for (std::size_t i = 0; i < dim_in; ++i) {
            for (std::size_t out = 0; out < dim_out; ++out) {
                marginal.at(i, j) += scale * choi.at(index(i, out), index(j, out));
            }
        }
    }
    return distance_from_identity(std::move(marginal));
}

enum class ChoiScale { matrix, state };

/// Another scale, other dimensions or the other order of factors in which the matrix as given preserves
/// trace.
std::string choi_hint(const Matrix& given, std::size_t dim_in, ChoiScale scale, double tolerance) {
    const auto fits = [&](std::size_t dim, bool as_state, bool input_first) {
        return marginal_error(given, dim, as_state ? static_cast<double>(dim) : 1, input_first) <= tolerance;
    };
    const bool is_state = scale == ChoiScale::state;
    if (fits(dim_in, !is_state, true)) {
        return is_state ? "its trace is d_in, so it would fit as a Choi matrix: use choi"
                        : "its trace is 1, so it would fit as a Choi-Jamiołkowski state: use choi_state";
    }
    if (fits(dim_in, is_state, false)) {
        return "it would fit with the output factor first, as Cirq writes it, but qchan puts the input first";
    }
    for (std::size_t dim = 2; dim < given.n_rows; ++dim) {
        if (given.n_rows % dim == 0 && fits(dim, is_state, true)) {
            return fmt::format("it would fit with dims = [{}, {}]", dim, given.n_rows / dim);
        }
    }
    return "";
}

Matrix reverse_choi_qubits(const Matrix& choi, std::size_t dim_in, std::size_t dim_out) {
    const Matrix positions =
        arma::reshape(arma::conv_to<Vector>::from(arma::regspace(0, choi.n_rows - 1)), dim_out, dim_in);
    const auto indices =
        arma::conv_to<arma::uvec>::from(arma::vectorise(arma::real(reverse_qubits(positions))));
    return choi(indices, indices);
}

Channel from_scaled_choi(Matrix matrix, ChoiScale scale, const ArrayOptions& options) {
    require_square("the Choi matrix", matrix);
    admit_dense("the Choi matrix", static_cast<Wide>(matrix.n_rows));
    const auto [dim_in, dim_out] = choi_dims(matrix.n_rows, options);
    const double tolerance = admit_tolerance(options);
    const double factor = scale == ChoiScale::state ? static_cast<double>(dim_in) : 1;
    if (options.qubit_order == QubitOrder::right_first) {
        matrix = reverse_choi_qubits(matrix, dim_in, dim_out);
    }
    const bool is_hermitian = hermiticity_error(matrix) * factor <= tolerance * static_cast<double>(dim_in);
    if (is_hermitian) {
        make_hermitian(matrix);
    }
    const double violation = options.validate ? marginal_error(matrix, dim_in, factor) : 0;
    if (is_hermitian && violation > tolerance) {
        fail_not_tp(violation, tolerance, choi_hint(matrix, dim_in, scale, tolerance));
    }
    matrix *= factor;
    Channel channel = choi_channel(std::move(matrix), {.dim_in = static_cast<Wide>(dim_in),
                                                       .dim_out = static_cast<Wide>(dim_out),
                                                       .is_verified = options.validate && is_hermitian,
                                                       .tolerance = tolerance});
    if (options.validate) {
        require_cp(channel, tolerance);
    }
    return channel;
}

}  // namespace

Channel Channel::from_kraus(std::vector<Matrix> operators, const ArrayOptions& options) {
    admit_operators(operators, options);
    const double tolerance = admit_tolerance(options);
    if (const double violation = options.validate ? completeness_error(operators) : 0;
        violation > tolerance) {
        const bool adjoints_fit = completeness_error(operators, true) <= tolerance;
        fail_not_tp(
            violation, tolerance,
            adjoints_fit ? "the transposed or adjoint operators would fit: each must be d_out × d_in" : "");
    }
    return kraus_channel(std::move(operators), options.validate, tolerance);
}

Channel Channel::from_choi(Matrix choi, const ArrayOptions& options) {
    return from_scaled_choi(std::move(choi), ChoiScale::matrix, options);
}

Channel Channel::from_choi_state(Matrix state, const ArrayOptions& options) {
    return from_scaled_choi(std::move(state), ChoiScale::state, options);
}

Channel unitary(const Matrix& matrix, const ArrayOptions& options) {
    require_square("the unitary", matrix);
    std::vector<Matrix> operators{matrix};
    admit_operators(operators, options);
    const double tolerance = admit_tolerance(options);
    if (const double error = options.validate ? completeness_error(operators) : 0; error > tolerance) {
        fail("the matrix is not unitary, so not trace preserving: U†U is {:.3g} from I (tolerance {:g})",
             error, tolerance);
    }
    return kraus_channel(std::move(operators), options.validate, tolerance);
}

}  // namespace qchan
