#pragma once

#include <filesystem>
#include <limits>
#include <memory>

#include "qchan/mixed_state.hpp"
#include "qchan/table.hpp"

namespace qchan {

struct AnalysisSummary {
    std::string name;
    std::string kind;
    std::size_t rows = 0;
    std::size_t failed_rows = 0;
    std::size_t bounded_rows = 0;
};

struct RowRange {
    std::size_t first = 0;
    std::size_t count = std::numeric_limits<std::size_t>::max();
};

/// The results of a run, read from their file on request. For one thread at a time, as HDF5 is.
class Archive {
public:
    [[nodiscard]] std::filesystem::path path() const;
    [[nodiscard]] std::string title() const;
    [[nodiscard]] std::string catalog() const;

    /// In the order in which they ran.
    [[nodiscard]] const std::vector<AnalysisSummary>& analyses() const;
    [[nodiscard]] const AnalysisSummary& summary(std::string_view analysis) const;

    [[nodiscard]] Table table(std::string_view analysis, RowRange rows = {}) const;
    [[nodiscard]] Table operator[](std::string_view analysis) const { return table(analysis); }

    /// The density matrix that `save_states` stored for a row: as it is up to dimension 4096, and factored
    /// above.
    [[nodiscard]] Matrix state(std::string_view analysis, std::size_t row) const;
    [[nodiscard]] bool is_factored(std::string_view analysis, std::size_t row) const;
    [[nodiscard]] MixedState factored_state(std::string_view analysis, std::size_t row) const;

    /// Equal for runs of the same catalog, input files and qchan version.
    [[nodiscard]] std::string fingerprint() const;

    friend Archive load(const std::filesystem::path& file);

private:
    struct Data;
    explicit Archive(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

    std::shared_ptr<const Data> data_;
};

Archive load(const std::filesystem::path& file);

}  // namespace qchan
