#pragma once

#include "internal/files.hpp"
#include "internal/hdf5.hpp"
#include "study/block.hpp"
#include "study/plan.hpp"

namespace qchan {

/// Writes an archive under a temporary name, which is removed unless `finish` is reached.
class ArchiveWriter {
public:
    /// Stores the catalog, its input files and its channels.
    ArchiveWriter(const std::filesystem::path& destination, const Catalog& catalog);

    void begin(const AnalysisPlan& plan);
    void write(Block& block);
    void finish();

private:
    struct OpenAnalysis {
        const AnalysisPlan* plan;
        hdf5::Group group;
        std::vector<hdf5::Dataset> columns{};
        std::size_t failed_rows = 0;
        std::size_t bounded_rows = 0;
    };

    PendingFile pending_;
    std::optional<hdf5::File> file_;
    std::optional<OpenAnalysis> analysis_;
};

}  // namespace qchan
