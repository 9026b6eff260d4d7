#pragma once

#include <deque>
#include <string>

#include "qchan/resources.hpp"

namespace qchan::cli {

/// The rate and the time left, from the last minute of progress. Rows of an earlier run do not count.
class ProgressMeter {
public:
    void record(const Progress& progress, double seconds);

    /// "link [#####---------------] 250/1000, 12.5/s, 1:00 left", in under 80 characters.
    [[nodiscard]] std::string bar() const;

    /// "link: 250 of 1000, 12.5/s, 1:00 left"
    [[nodiscard]] std::string line() const;

private:
    struct Reading {
        double seconds;
        std::size_t done;
    };

    [[nodiscard]] std::string outlook() const;

    std::string task_;
    std::size_t total_ = 0;
    std::deque<Reading> readings_;
};

}  // namespace qchan::cli
