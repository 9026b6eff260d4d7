#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

namespace qchan::benchmarks {

template <class Work>
double seconds_for(Work&& work, int calls = 1) {
    const auto start = std::chrono::steady_clock::now();
    for (int call = 0; call < calls; ++call) {
        work();
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / calls;
}

inline double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

}  // namespace qchan::benchmarks
