#pragma once

#include <span>
#include <vector>

#include "purity/moments.hpp"

namespace qchan {

/// An interval that is hoped to hold the threshold.
struct Bracket {
    double low = -infinity;
    double high = infinity;
};

/// A rough threshold from a few dozen entries, more likely too low than too high.
double guess_threshold(std::span<const double> q, Wide purity);

/// Guesses brackets for a long vector from a sample of it. A wrong guess costs time, never accuracy.
class Sample {
public:
    Sample(std::span<const double> q, Wide purity);

    [[nodiscard]] bool all_finite() const;

    /// From the sample alone.
    Bracket first_guess();

    /// Knowing the exact moments of all entries above `cut`, and that the threshold is lower.
    Bracket guess_below(const Moments& head, double cut);

    /// As wide round `centre` as memory allows.
    Bracket around(Wide centre);

private:
    std::vector<double> entries_;
    bool is_sorted_ = false;
    Wide population_;
    Wide purity_;
};

}  // namespace qchan
