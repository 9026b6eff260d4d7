#include "purity/sample.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "purity/candidates.hpp"

namespace qchan {
namespace {

/// One entry from each equal stretch of q, at a scrambled place in it, so that no period is locked onto.
void draw(std::span<const double> q, std::span<double> sample) {
    const std::uint64_t stride = (std::uint64_t{q.size()} << 16U) / sample.size();
    const std::uint64_t stretch = stride >> 16U;
    for (std::uint64_t i = 0; i < sample.size(); ++i) {
        const std::uint64_t scrambled = (i * i * 0x9E3779B97F4A7C15U) >> 32U;
        sample[i] = q[((i * stride) >> 16U) + ((scrambled * stretch) >> 32U)];
    }
}

/// Sampling costs s and the bracket holds about n/√s entries, so s grows as n^(2/3).
std::size_t sample_size(std::size_t population) {
    const double root = std::cbrt(static_cast<double>(population));
    return static_cast<std::size_t>(root * root / 2);
}

/// How many sampled entries a bracket may hold.
double affordable(std::size_t sample_size) { return 8 * std::sqrt(static_cast<double>(sample_size)); }

double settled_threshold(Candidates& candidates, Wide purity) {
    candidates.settle(purity);
    return static_cast<double>(candidates.allocation(purity).threshold);
}

}  // namespace

double guess_threshold(std::span<const double> q, Wide purity) {
    std::array<double, 64> sample{};
    draw(q, sample);
    // The optimum spreads over 1/t entries in effect, and over this many of the sample.
    const Wide spread = sample.size() / (purity * static_cast<Wide>(q.size()));
    Candidates candidates({}, sample, -infinity);
    const double threshold = settled_threshold(candidates, 1 / (spread + 2 * (1 - spread / sample.size())));
    return candidates.moments().scatter > 0 ? threshold : candidates.cut();
}

Sample::Sample(std::span<const double> q, Wide purity)
    : entries_(sample_size(q.size())), population_(static_cast<Wide>(q.size())), purity_(purity) {
    draw(q, entries_);
}

bool Sample::all_finite() const {
    return std::ranges::all_of(entries_, [](double entry) { return std::isfinite(entry); });
}

Bracket Sample::first_guess() {
    // How many of the optimum's 1/t entries are sampled is about binomial. Allow four deviations.
    const auto size = static_cast<Wide>(entries_.size());
    const Wide spread = size / (purity_ * population_);
    const Wide margin = 4 * (std::sqrt(spread * (1 - spread / size)) + 1);

    Candidates candidates({}, entries_, -infinity);
    Bracket bracket{.low = settled_threshold(candidates, 1 / (spread + margin))};
    if (candidates.moments().scatter == 0) {
        return {bracket.low, bracket.low};  // many ties at the top: count them rather than keep them
    }
    std::size_t inside = candidates.remaining();
    if (spread - margin > 1) {
        bracket.high = settled_threshold(candidates, 1 / (spread - margin));
        inside -= candidates.remaining();
    }
    return static_cast<double>(inside) <= affordable(entries_.size()) ? bracket : guess_below({}, infinity);
}

Bracket Sample::guess_below(const Moments& head, double cut) {
    std::vector<double> rest;
    std::ranges::copy_if(entries_, std::back_inserter(rest), [&](double entry) { return entry <= cut; });
    if (rest.empty()) {
        return around(cut);
    }
    // In units in which a sampled entry counts once.
    const Wide stands_for = (population_ - head.count) / static_cast<Wide>(rest.size());
    const Moments scaled_head{head.count / stands_for, head.origin, head.offset, head.scatter / stands_for};
    Candidates candidates(scaled_head, rest, -infinity);
    return around(settled_threshold(candidates, purity_ * stands_for));
}

Bracket Sample::around(Wide centre) {
    if (!is_sorted_) {
        sort_descending(entries_);
        is_sorted_ = true;
    }
    const auto past = std::ranges::partition_point(entries_, [&](double entry) { return entry >= centre; });
    const auto reach = static_cast<std::ptrdiff_t>(affordable(entries_.size()) / 4);
    return {.low = entries_.end() - past > reach ? past[reach] : -infinity,
            .high = past - entries_.begin() > reach ? past[-reach - 1] : infinity};
}

}  // namespace qchan
