#pragma once

#include <catch2/catch.hpp>
#include <filesystem>
#include <random>

#include "qchan/channel.hpp"
#include "qchan/matrix.hpp"

namespace qchan::testing {

using Catch::Contains;

/// Within `tolerance`, relative to the larger of 1 and the expected value.
Approx near(double expected, double tolerance = 1e-12);

/// The largest difference of two entries; infinite if the sizes differ.
double gap(const Matrix& first, const Matrix& second);

double trace_of_product(const Matrix& first, const Matrix& second);
Matrix eye(std::size_t size);

/// Σ K ρ K†, straight from the definition.
Matrix apply_kraus(const std::vector<Matrix>& operators, const Matrix& matrix);

/// Complex inputs with no symmetry.
class Draws {
public:
    explicit Draws(std::uint64_t seed) : engine_(seed) {}

    double uniform(double low = 0, double high = 1);
    std::size_t below(std::size_t bound);
    std::vector<double> normals(std::size_t count);
    Matrix matrix(std::size_t rows, std::size_t columns);
    Matrix hermitian(std::size_t size);
    Vector unit_vector(std::size_t size);
    Matrix state(std::size_t size, std::size_t rank);
    std::vector<Matrix> kraus(std::size_t dim_in, std::size_t dim_out, std::size_t rank);
    Channel channel(std::size_t dim_in, std::size_t dim_out, std::size_t rank);

    /// Log-uniform from 1/count to 1.
    double purity(double count);

private:
    std::mt19937_64 engine_;
};

/// A temporary folder, removed with all that it holds.
class Folder {
public:
    Folder();
    ~Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;

    [[nodiscard]] std::string operator/(const std::string& name) const { return path_ / name; }
    std::string write(const std::string& name, std::string_view content);
    [[nodiscard]] std::vector<std::string> names() const;

private:
    std::filesystem::path path_;
};

struct CommandResult {
    int status = 0;
    std::string out;
    std::string err;
};

/// Runs the qchan command in this process.
CommandResult command(const std::vector<std::string>& words);

/// Calls `body` once for each SIMD target that this CPU has.
void for_each_simd_target(const std::function<void()>& body);

}  // namespace qchan::testing
