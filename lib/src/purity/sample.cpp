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

/// A rough threshold, more likely too low than too high.
double guess_threshold(std::span<const double> q, Wide purity) {
    std::array<double, 64> sample{};
    draw(q, sample);
    // The optimum spreads over 1/t entries in effect, and over this many of the sample.
    const Wide spread = sample.size() / (purity * static_cast<Wide>(q.size()));
    Candidates candidates({}, sample, -infinity);
    const double threshold = settled_threshold(candidates, 1 / (spread + 2 * (1 - spread / sample.size())));
    return candidates.moments().scatter > 0 ? threshold : candidates.cut();
}

}  // namespace

Bracket quick_bracket(std::span<const double> q, Wide purity) {
    const double guess = guess_threshold(q, purity);
    if (purity * static_cast<Wide>(q.size()) > 24) {
        return {guess};  // few entries are above it, so all can be kept
    }
    // One round of dropping on stretches spread over q comes much closer, and says how close.
    constexpr std::size_t stretches = 8;
    const std::size_t length = q.size() / (8 * stretches);
    const double pivot = std::isfinite(guess) ? guess : q.front();
    PivotSums sums;
    for (std::size_t i = 0; i < stretches; ++i) {
        const PivotSums part =
            sum_entries_above(q.subspan((2 * i + 1) * q.size() / (2 * stretches), length), guess, pivot);
        sums = {sums.count + part.count, sums.first + part.first, sums.second + part.second};
    }
    const Moments above = to_moments(sums, pivot).value_or(Moments{});
    const Wide centre = above.threshold(purity * static_cast<Wide>(q.size()) / (stretches * length));
    if (!std::isfinite(centre) || above.scatter == 0) {
        return {};
    }
    const Wide margin = 2.5 * above.lead_over(centre) / std::sqrt(above.count);
    const Wide moved = std::isfinite(guess) ? std::abs(centre - guess) : 0;
    return {static_cast<double>(centre - margin), static_cast<double>(centre + margin + moved / 4)};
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
    const Wide outlier = candidates.moments().lead_over(std::ranges::max(entries_));
    const bool has_heavy_tail = outlier * outlier > candidates.moments().scatter / 8;
    std::size_t inside = candidates.remaining();
    if (spread - margin > 1) {
        bracket.high = settled_threshold(candidates, 1 / (spread - margin));
        inside -= candidates.remaining();
    }
    if (static_cast<double>(inside) <= affordable(entries_.size())) {
        return bracket;
    }
    // With a heavy tail, outliers that the sample missed decide the threshold, so a cheap pass finds them
    // first.
    return has_heavy_tail ? Bracket{around(infinity, 0.5).low} : guess_below({}, infinity);
}

Bracket Sample::guess_below(const Moments& head, double cut) {
    std::vector<double> rest;
    std::ranges::copy_if(entries_, std::back_inserter(rest), [&](double entry) { return entry <= cut; });
    if (rest.empty()) {
        return around(cut, 0.5);
    }
    // In units in which a sampled entry counts once.
    const Wide stands_for = (population_ - head.count) / static_cast<Wide>(rest.size());
    const Moments scaled_head{head.count / stands_for, head.origin, head.offset, head.scatter / stands_for};
    Candidates candidates(scaled_head, rest, -infinity);
    return around(settled_threshold(candidates, purity_ * stands_for), head.count > 0 ? 0.375 : 0.25);
}

Bracket Sample::guess_above(const Moments& head, double cut) {
    // The head has the outliers that the sample missed. Sampled entries come off its low end until z is
    // reached.
    sort();
    const auto past = std::ranges::partition_point(entries_, [&](double entry) { return entry > cut; });
    const Wide stands_for = head.count / static_cast<Wide>(past - entries_.begin() + 1);
    Moments rest = head;
    Wide centre = head.threshold(purity_);
    for (auto entry = std::make_reverse_iterator(past); entry != entries_.rend() && *entry <= centre;
         ++entry) {
        rest = rest + Moments::of({*entry, -stands_for});
        centre = rest.scatter > 0 ? std::max(centre, rest.threshold(purity_)) : centre;
    }
    return around(centre, 0.5);
}

void Sample::sort() {
    if (!is_sorted_) {
        sort_descending(entries_);
        is_sorted_ = true;
    }
}

Bracket Sample::around(Wide centre, double share) {
    sort();
    const auto past = std::ranges::partition_point(entries_, [&](double entry) { return entry >= centre; });
    const auto reach = static_cast<std::ptrdiff_t>(share * affordable(entries_.size()));
    return {.low = entries_.end() - past > reach ? past[reach] : -infinity,
            .high = past - entries_.begin() > reach ? past[-reach - 1] : infinity};
}

}  // namespace qchan
