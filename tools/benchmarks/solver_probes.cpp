#include <fmt/format.h>

#include <array>
#include <numeric>
#include <random>

#include "probes.hpp"
#include "qchan/array.hpp"
#include "qchan/entanglement_passing.hpp"
#include "qchan/matrix.hpp"

namespace qchan::probes {
namespace {

/// With enough running sums that memory alone limits it.
#ifdef __x86_64__
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
double
sum_of(const double* entries, std::size_t size) {
    std::array<double, 32> sums{};
    for (std::size_t i = 0; i + sums.size() <= size; i += sums.size()) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) {
            sums[lane] += entries[i + lane];
        }
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

double read_once(const std::vector<double>& q) {
    constexpr std::size_t chunk = std::size_t{1} << 15;
    double sum = 0;
#pragma omp parallel for reduction(+ : sum)
    for (std::size_t start = 0; start < q.size(); start += chunk) {
        sum += sum_of(&q[start], std::min(chunk, q.size() - start));
    }
    return sum;
}

std::vector<double> draw(const std::string& shape, std::size_t size) {
    std::mt19937_64 engine(1);
    std::normal_distribution<double> normal;
    std::cauchy_distribution<double> cauchy;
    std::vector<double> q(size);
    for (std::size_t i = 0; i < size; ++i) {
        q[i] = shape == "heavy-tailed" ? cauchy(engine)
                                       : (shape == "periodic" && i >= 1024 ? q[i - 1024] : normal(engine));
    }
    if (shape == "sorted") {
        std::ranges::sort(q);
    }
    return q;
}

}  // namespace

/// SHAPE SIZE PURITY...: for each purity, the median ratio of a solve to the read timed just before it.
Figures solver_against_read(const Words& words) {
    const std::vector<double> q = draw(words.at(0), std::stoull(words.at(1)));
    Figures figures{{"checksum", read_once(q)}};
    const double bytes_before = peak_bytes();
    for (std::size_t i = 2; i < words.size(); ++i) {
        const double purity = std::stod(words[i]);
        std::vector<double> reads(q.size() > 10'000'000 ? 7 : 101);
        std::vector<double> ratios;
        for (double& read : reads) {
            read = seconds_for([&] { figures["checksum"] += read_once(q); });
            ratios.push_back(
                seconds_for([&] { figures["checksum"] += max_overlap(q, {.purity = purity}).value; }) / read);
        }
        figures[words[i]] = median(ratios);
        figures["read_seconds"] = median(reads);
    }
    figures["extra_memory"] = (peak_bytes() - bytes_before) / static_cast<double>(q.size() * sizeof(double));
    return figures;
}

/// FILE PURITY: the mean time to solve a row of the array, and the mean value.
Figures solver_on_rows(const Words& words) {
    const Array rows = read_array(words.at(0));
    const double purity = std::stod(words.at(1));
    const auto count = static_cast<double>(rows.shape.at(0));
    Figures figures;
    for (std::size_t start = 0; start < rows.real.size(); start += rows.shape.at(1)) {
        const std::span q(&rows.real[start], rows.shape[1]);
        double value = 0;
        figures["seconds"] +=
            median_seconds(5, [&] { value = max_overlap(q, {.purity = purity}).value; }) / count;
        figures["value"] += value / count;
    }
    return figures;
}

/// FILE: the mean time and value of each method, over rows that each start with their purity.
Figures methods_on_rows(const Words& words) {
    const Array rows = read_array(words.at(0));
    const auto count = static_cast<double>(rows.shape.at(0));
    Figures figures;
    for (const Method method : {Method::exact, Method::dual, Method::recursive}) {
        for (std::size_t start = 0; start < rows.real.size(); start += rows.shape.at(1)) {
            const std::vector q(&rows.real[start + 1], &rows.real[start] + rows.shape[1]);
            double value = 0;
            figures[fmt::format("{} seconds", to_string(method))] +=
                seconds_for(
                    [&] { value = max_overlap(q, {.purity = rows.real[start], .method = method}).value; }) /
                count;
            figures[fmt::format("{} value", to_string(method))] += value / count;
        }
    }
    return figures;
}

/// FILE PURITY: from the operators in memory to O_t, with the check that they form a channel.
Figures passing_from_kraus(const Words& words) {
    const std::vector<Matrix> operators = read_array(words.at(0)).to_matrices();
    const Limit limit{.purity = std::stod(words.at(1))};
    double value = 0;
    const double seconds = median_seconds(
        101, [&] { value = entanglement_passing(Channel::from_kraus(operators), limit).value; });
    return {{"seconds", seconds}, {"value", value}};
}

}  // namespace qchan::probes
