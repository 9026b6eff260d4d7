#include "purity/kernel.hpp"

#include <hwy/cache_control.h>
#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "purity/kernel.cpp"
#include <hwy/foreach_target.h>  // includes this file again for each target, so it comes before highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace qchan::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;

/// In entries. The hardware's own prefetcher stops at each page, and the pass is too busy to run ahead.
constexpr std::size_t prefetch_distance = 512;

HWY_INLINE double total(Vec lanes) { return hn::GetLane(hn::SumOfLanes(Tag{}, lanes)); }

// Some targets' vectors cannot be members of a struct, so the running sums travel apart.
HWY_INLINE void accumulate(Vec distances, Mask chosen, Vec& count, Vec& first, Vec& second) {
    const Vec counted = hn::IfThenElseZero(chosen, distances);
    count = hn::IfThenElse(chosen, hn::Add(count, hn::Set(Tag{}, 1)), count);
    first = hn::Add(first, counted);
    second = hn::MulAdd(counted, counted, second);
}

HWY_INLINE void accumulate(double entry, double pivot, bool chosen, PivotSums& sums) {
    const double distance = chosen ? entry - pivot : 0;
    sums.count += chosen ? 1 : 0;
    sums.first += distance;
    sums.second += distance * distance + entry * 0;
}

/// Zero times an entry is NaN unless the entry is finite.
HWY_INLINE void taint(Vec lanes, Vec& poison) { poison = hn::MulAdd(lanes, hn::Zero(Tag{}), poison); }

HWY_INLINE std::size_t append(const double* entries, Vec lanes, Mask chosen, double* kept) {
#if HWY_ARCH_X86 && HWY_TARGET > HWY_AVX3
    // Below AVX-512, Highway 1.0's CompressStore copies its lookup table on every call.
    (void)lanes;
    std::uint64_t bits = 0;
    hn::StoreMaskBits(Tag{}, chosen, reinterpret_cast<std::uint8_t*>(&bits));
    std::size_t count = 0;
    for (std::size_t lane = 0; bits != 0 && lane < hn::Lanes(Tag{}); ++lane) {
        kept[count] = entries[lane];
        count += (bits >> lane) & 1U;
    }
    return count;
#else
    (void)entries;
    return hn::CompressStore(lanes, chosen, Tag{}, kept);
#endif
}

Above sum_above(const double* entries, std::size_t size, double cut, double pivot) {
    const Tag tag;
    const std::size_t width = hn::Lanes(tag);
    const Vec cuts = hn::Set(tag, cut);
    const Vec pivots = hn::Set(tag, pivot);
    Vec count = hn::Zero(tag);
    Vec first = hn::Zero(tag);
    Vec second = hn::Zero(tag);
    Vec poison = hn::Zero(tag);
    Vec least = hn::Set(tag, HUGE_VAL);

    const std::size_t whole = size - size % width;
#pragma GCC unroll 2
    for (std::size_t i = 0; i < whole; i += width) {
        const Vec lanes = hn::LoadU(tag, entries + i);
        const Mask above = hn::Gt(lanes, cuts);
        taint(lanes, poison);
        accumulate(hn::Sub(lanes, pivots), above, count, first, second);
        least = hn::IfThenElse(above, hn::Min(least, lanes), least);
    }
    Above found{{static_cast<std::size_t>(total(count)), total(first), total(hn::Add(second, poison))},
                hn::GetLane(hn::MinOfLanes(tag, least))};
    for (const double entry : std::span(entries + whole, entries + size)) {
        accumulate(entry, pivot, entry > cut, found.sums);
        found.least = std::min(found.least, entry > cut ? entry : HUGE_VAL);
    }
    return found;
}

std::size_t copy_above(const double* entries, std::size_t size, double cut, double* kept) {
    const Tag tag;
    const std::size_t width = hn::Lanes(tag);
    const Vec cuts = hn::Set(tag, cut);
    std::size_t count = 0;

    const std::size_t whole = size - size % width;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < whole; i += width) {
        const Vec lanes = hn::LoadU(tag, entries + i);
        count += append(entries + i, lanes, hn::Gt(lanes, cuts), kept + count);
    }
    for (const double entry : std::span(entries + whole, entries + size)) {
        kept[count] = entry;
        count += entry > cut ? 1 : 0;
    }
    return count;
}

Split split(const double* entries, std::size_t size, double low, double high, double* kept) {
    const Tag tag;
    const std::size_t width = hn::Lanes(tag);
    const Vec lows = hn::Set(tag, low);
    const Vec highs = hn::Set(tag, high);
    Vec count = hn::Zero(tag);
    Vec first = hn::Zero(tag);
    Vec second = hn::Zero(tag);
    Vec poison = hn::Zero(tag);
    std::size_t inside = 0;

    const std::size_t whole = size - size % width;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < whole; i += width) {
        hwy::Prefetch(entries + i + prefetch_distance);
        const Vec lanes = hn::LoadU(tag, entries + i);
        const Mask head = hn::Ge(lanes, highs);
        taint(lanes, poison);
        accumulate(hn::Sub(lanes, highs), head, count, first, second);
        inside += append(entries + i, lanes, hn::AndNot(head, hn::Gt(lanes, lows)), kept + inside);
    }
    PivotSums head{static_cast<std::size_t>(total(count)), total(first), total(hn::Add(second, poison))};
    for (const double entry : std::span(entries + whole, entries + size)) {
        accumulate(entry, high, entry >= high, head);
        kept[inside] = entry;
        inside += entry > low && entry < high ? 1 : 0;
    }
    return {head, inside};
}

}  // namespace qchan::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qchan {

HWY_EXPORT(sum_above);
HWY_EXPORT(copy_above);
HWY_EXPORT(split);

Above sum_entries_above(std::span<const double> entries, double cut, double pivot) {
    return HWY_DYNAMIC_DISPATCH(sum_above)(entries.data(), entries.size(), cut, pivot);
}

std::size_t copy_entries_above(std::span<const double> entries, double cut, double* kept) {
    return HWY_DYNAMIC_DISPATCH(copy_above)(entries.data(), entries.size(), cut, kept);
}

Split split_entries(std::span<const double> entries, double low, double high, double* kept) {
    return HWY_DYNAMIC_DISPATCH(split)(entries.data(), entries.size(), low, high, kept);
}

void sort_descending(std::span<double> entries) {
    constexpr std::size_t worth_vectorising = 256;
    if (entries.size() < worth_vectorising || !hwy::Sorter::HaveFloat64()) {
        std::ranges::sort(entries, std::greater{});
    } else {
        hwy::Sorter()(entries.data(), entries.size(), hwy::SortDescending());
    }
}

}  // namespace qchan
#endif
