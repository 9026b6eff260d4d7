#pragma once

#include <filesystem>

#include "qchan/archive.hpp"
#include "qchan/error.hpp"
#include "qchan/resources.hpp"

namespace qchan {

struct RunOptions {
    std::filesystem::path output{};  ///< By default the catalog's name with .h5, in the current folder.
    int threads = 0;                 ///< 0 for as many as OpenMP would use.
    double memory = default_memory();
    double work = default_work;  ///< See `Resources`.
    bool force = false;          ///< Start afresh, and replace whatever is at `output`.
    WarningHandler on_warning{};
    ProgressHandler on_progress{};
};

/// Runs every analysis of a catalog into an archive, which takes its name only once it is whole.
///
/// Bad input throws `Error` before any work starts. A row that fails later is reported as a warning, and
/// kept with the status `failed`. A finished archive of the same study is returned as it is.
Archive run(const std::filesystem::path& catalog, const RunOptions& options = {});

struct AnalysisCost {
    std::string name;
    std::string kind;
    std::size_t rows = 0;
    double memory = 0;  ///< About how many bytes its largest row needs.
};

/// Reads and validates everything as `run` does, and solves nothing.
std::vector<AnalysisCost> check(const std::filesystem::path& catalog, const RunOptions& options = {});

}  // namespace qchan
