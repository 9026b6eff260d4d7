#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace qchan {

struct Progress {
    std::string_view task;
    std::size_t done = 0;
    std::size_t total = 0;  ///< 0 if it is not known.
};

/// Called now and then on the caller's thread. Returning false makes the work throw `Cancelled`.
using ProgressHandler = std::function<bool(const Progress&)>;

/// In bytes: three quarters of what the machine, or the container, has.
double default_memory();

/// Some ten minutes on two cores.
inline constexpr double default_work = 2e12;

/// What one calculation may use.
struct Resources {
    double memory = default_memory();  ///< In bytes.
    /// In multiply-adds, for each purity of a large problem. Past this or the memory, the answer is bounds.
    double work = default_work;

    /// How many purities will be asked for. A few are solved straight from the levels, and more sort them.
    std::size_t solves = 1000;
    ProgressHandler on_progress{};

    /// Throws, with both sizes, if `needed` bytes are too many.
    void require_memory(double needed) const;
    /// Throws `Cancelled` if the handler says so.
    void report(const Progress& progress) const;
};

}  // namespace qchan
