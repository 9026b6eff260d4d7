#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "qchan/numbers.hpp"
#include "qchan/status.hpp"

namespace qchan {

/// `recursive` and `dual` are the algorithms of Siddhu and Smolin, kept as independent checks.
enum class Method { exact, recursive, dual };

std::string_view to_string(Method method);

/// Whether the purity may be lower than the limit.
enum class Constraint { at_most, exact };

struct OverlapOptions {
    double purity = 1;
    std::span<const double> multiplicities{};  ///< How often each entry counts; once if empty.
    Constraint constraint = Constraint::at_most;
    Method method = Method::exact;
    bool with_weights = false;
};

struct Overlap {
    double value = no_value;
    double lower = no_value;
    double upper = no_value;
    double threshold = no_value;  ///< The certificate: `overlap_bound` at this z meets the value.
    Status status = Status::ok;
    std::vector<double> weights{};  ///< The probability of each copy of each entry, on request.
};

/// The maximum of p·q over probability vectors with p·p ≤ purity. Throws if the purity is below 1/n.
///
/// Without multiplicities this costs about one read of q, on OpenMP's threads, and gives the same bits
/// on any number of them. For many purities use `Spectrum`, which sorts once.
Overlap max_overlap(std::span<const double> q, const OverlapOptions& options = {});

/// z + √purity ‖(q − z)₊‖₂, an upper bound on the maximum overlap for every z = `threshold`.
double overlap_bound(std::span<const double> q, double purity, double threshold,
                     std::span<const double> multiplicities = {});

/// The least purity at which the maximum overlap is at least `value`, or nothing above max q.
std::optional<double> least_purity(std::span<const double> q, double value,
                                   std::span<const double> multiplicities = {});

struct NearestOptions {
    double purity = 1;
    Constraint constraint = Constraint::at_most;
};

/// The probability vector nearest to q in the Euclidean norm, among those that meet the purity limit.
std::vector<double> nearest_distribution(std::span<const double> q, const NearestOptions& options = {});

}  // namespace qchan
