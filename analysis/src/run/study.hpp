#pragma once

#include "archive/stored_archive.hpp"
#include "internal/threads.hpp"
#include "qchan/study.hpp"
#include "study/plan.hpp"

namespace qchan {

/// A catalog that has been checked from end to end, and what this rank has to run it with.
struct Study {
    Study(const CatalogSource& source, const RunOptions& options);

    [[nodiscard]] Manifest manifest(Shard shard) const;
    [[nodiscard]] Enclosures enclosures() const;

    int threads;
    ThreadScope thread_scope;
    Resources resources;
    Catalog catalog;
    std::vector<AnalysisPlan> plans;
};

}  // namespace qchan
