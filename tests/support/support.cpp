#include "support/support.hpp"

#include <hwy/targets.h>

#include <fstream>

#include "cli/command_line.hpp"

namespace qchan::testing {

Approx near(double expected, double tolerance) {
    return Approx(expected).epsilon(tolerance).margin(tolerance);
}

double gap(const Matrix& first, const Matrix& second) {
    if (arma::size(first) != arma::size(second) || !first.is_finite() || !second.is_finite()) {
        return infinity;
    }
    return arma::abs(first - second).max();
}

double trace_of_product(const Matrix& first, const Matrix& second) {
    return arma::trace(first * second).real();
}

Matrix eye(std::size_t size) { return Matrix(size, size, arma::fill::eye); }

Matrix apply_kraus(const std::vector<Matrix>& operators, const Matrix& matrix) {
    Matrix sum(operators.front().n_rows, operators.front().n_rows);
    for (const Matrix& kraus_operator : operators) {
        sum += kraus_operator * matrix * kraus_operator.t();
    }
    return sum;
}

double Draws::uniform(double low, double high) { return std::uniform_real_distribution(low, high)(engine_); }
std::size_t Draws::below(std::size_t bound) { return engine_() % bound; }
double Draws::purity(double count) { return std::pow(count, -uniform()); }

std::vector<double> Draws::normals(std::size_t count) {
    std::normal_distribution<double> normal;
    std::vector<double> values(count);
    std::ranges::generate(values, [&] { return normal(engine_); });
    return values;
}

Matrix Draws::matrix(std::size_t rows, std::size_t columns) {
    const arma::mat real(normals(rows * columns).data(), rows, columns);
    return Matrix(real, arma::mat(normals(rows * columns).data(), rows, columns));
}

Matrix Draws::hermitian(std::size_t size) {
    const Matrix half = matrix(size, size);
    return half + half.t();
}

Vector Draws::unit_vector(std::size_t size) { return arma::normalise(Vector(matrix(size, 1))); }

Matrix Draws::state(std::size_t size, std::size_t rank) {
    const Matrix root = matrix(size, rank);
    const Matrix positive = root * root.t();
    return positive / arma::trace(positive).real();
}

std::vector<Matrix> Draws::kraus(std::size_t dim_in, std::size_t dim_out, std::size_t rank) {
    Matrix isometry;
    Matrix triangle;
    arma::qr_econ(isometry, triangle, matrix(dim_out * rank, dim_in));
    std::vector<Matrix> operators;
    for (std::size_t k = 0; k < rank; ++k) {
        operators.emplace_back(isometry.rows(k * dim_out, (k + 1) * dim_out - 1));
    }
    return operators;
}

Channel Draws::channel(std::size_t dim_in, std::size_t dim_out, std::size_t rank) {
    return Channel::from_kraus(kraus(dim_in, dim_out, rank));
}

Folder::Folder()
    : path_(std::filesystem::temp_directory_path() /
            ("qchan test é " + std::to_string(std::random_device{}()))) {
    std::filesystem::create_directory(path_);
}

Folder::~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string Folder::write(const std::string& name, std::string_view content) {
    std::ofstream(path_ / name, std::ios::binary) << content;
    return *this / name;
}

std::vector<std::string> Folder::names() const {
    std::vector<std::string> found;
    for (const auto& entry : std::filesystem::directory_iterator(path_)) {
        found.push_back(entry.path().filename());
    }
    std::ranges::sort(found);
    return found;
}

CommandResult command(const std::vector<std::string>& words) {
    std::ostringstream out;
    std::ostringstream err;
    const int status = cli::run_command(words, {out, err});
    return {status, out.str(), err.str()};
}

void for_each_simd_target(const std::function<void()>& body) {
    const auto restore = [](void* /*unused*/) { hwy::SetSupportedTargetsForTest(0); };
    const std::shared_ptr<void> guard(nullptr, restore);
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        INFO("target " << hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target);
        body();
    }
}

}  // namespace qchan::testing
