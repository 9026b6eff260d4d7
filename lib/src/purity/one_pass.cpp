
#include "internal/purity.hpp"
#include "purity/candidates.hpp"
#include "purity/sample.hpp"

namespace qchan {
namespace {

constexpr std::size_t worth_sampling = 1024;
constexpr std::size_t fits_in_cache = std::size_t{1} << 16;
constexpr std::size_t worth_threads = std::size_t{1} << 18;
constexpr int guesses_before_sorting = 8;

/// Chunks do not depend on the number of threads and are joined in order, so neither does the result.
constexpr std::size_t chunk_size = std::size_t{1} << 15;

struct Scan {
    Moments head;              // of the entries at or above the bracket
    std::vector<double> kept;  // the entries inside it
};

/// Nothing if an entry is not finite, or its square is not.
std::optional<Scan> scan(std::span<const double> q, const Bracket& bracket) {
    const std::size_t chunks = (q.size() + chunk_size - 1) / chunk_size;
    std::vector<PivotSums> heads(chunks);
    std::vector<std::vector<double>> kept(chunks);
    std::size_t total = 0;
#pragma omp parallel if (q.size() >= worth_threads) reduction(+ : total)
    {
        const Buffer scratch = make_buffer(chunk_size);
#pragma omp for schedule(guided)
        for (std::size_t i = 0; i < chunks; ++i) {
            const auto chunk = q.subspan(i * chunk_size, std::min(chunk_size, q.size() - i * chunk_size));
            const Split split = split_entries(chunk, bracket.low, bracket.high, scratch.get());
            heads[i] = split.head;
            kept[i].assign(scratch.get(), scratch.get() + split.kept);
            total += split.kept;
        }
    }
    Scan found;
    found.kept.reserve(total);
    for (std::size_t i = 0; i < chunks; ++i) {
        const std::optional<Moments> head = to_moments(heads[i], bracket.high);
        if (!head) {
            return std::nullopt;
        }
        found.head = found.head + *head;
        found.kept.insert(found.kept.end(), kept[i].begin(), kept[i].end());
    }
    return found;
}

std::optional<Allocation> allocate_from_memory(std::span<const double> q, Wide purity) {
    Sample sample(q, purity);
    if (!sample.all_finite()) {
        return std::nullopt;
    }
    Bracket bracket = sample.first_guess();
    for (int guess = 0; guess < guesses_before_sorting; ++guess) {
        const std::optional<Scan> found = scan(q, bracket);
        if (!found) {
            break;
        }
        const double under_head = std::nextafter(bracket.high, -infinity);
        if (found->head.meets(purity, bracket.high)) {
            if (found->head.lead_over(bracket.high) == 0) {  // the tied maximum, with room to spare
                return found->head.allocation(purity, under_head);
            }
            bracket = sample.around(found->head.threshold(purity));
            continue;
        }
        Candidates candidates(found->head, found->kept, std::min(bracket.low, under_head));
        if (bracket.low == -infinity || candidates.moments().meets(purity, candidates.cut())) {
            candidates.settle(purity);
            return candidates.moments().allocation(purity, std::min(candidates.cut(), under_head));
        }
        bracket = sample.guess_below(candidates.moments(), candidates.cut());
    }
    return std::nullopt;
}

std::optional<Allocation> allocate_in_cache(std::span<const double> q, Wide purity) {
    Candidates candidates({}, q, q.size() < worth_sampling ? -infinity : guess_threshold(q, purity));
    if (std::isnan(candidates.moments().scatter)) {
        return std::nullopt;
    }
    // After too high a guess, the threshold of the entries above it is too low, which is safe.
    if (candidates.remaining() < q.size() && !candidates.moments().meets(purity, candidates.cut())) {
        const auto lower = static_cast<double>(candidates.moments().threshold(purity));
        candidates = Candidates({}, q, std::nextafter(lower, -infinity));
    }
    candidates.settle(purity);
    Allocation best = candidates.allocation(purity);
    if (candidates.remaining() == q.size()) {  // the cut was only a guess, and the threshold may be lower
        best = candidates.moments().allocation(purity, -infinity);
    }
    return best;
}

std::optional<Allocation> allocate_uniform(std::span<const double> q) {
    Wide sum = 0;
    for (const double entry : q) {
        sum += Wide{entry} - q.front();
    }
    if (!std::isfinite(sum)) {
        return std::nullopt;
    }
    const auto count = static_cast<Wide>(q.size());
    return Allocation{.value = q.front() + sum / count,
                      .threshold = -infinity,
                      .cut = -infinity,
                      .origin_weight = 1 / count};
}

}  // namespace

Allocation allocate_in_one_pass(std::span<const double> q, Wide purity) {
    std::optional<Allocation> found;
    if (forces_uniform(purity, static_cast<Wide>(q.size()))) {
        found = allocate_uniform(q);
    } else {
        found = q.size() <= fits_in_cache ? allocate_in_cache(q, purity) : allocate_from_memory(q, purity);
    }
    // Sorting copes with any scale, and names an entry that is not finite.
    return found ? *found : Spectrum(q).maximum(purity).value();
}

}  // namespace qchan
