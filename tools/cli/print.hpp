#pragma once

#include <ostream>

#include "qchan/archive.hpp"

namespace qchan::cli {

enum class Format { table, json, csv, none };

const std::vector<std::string>& format_names();
Format parse_format(std::string_view name);

struct PrintOptions {
    Format format = Format::table;

    /// A table otherwise leaves out the middle of a long sweep, and columns that add nothing.
    bool all = false;
};

/// Reads the archive a piece at a time, so any number of rows takes little memory.
void print(const Archive& archive, const std::vector<AnalysisSummary>& analyses, const PrintOptions& options,
           std::ostream& out);

void print_table(const Archive& archive, const AnalysisSummary& analysis, bool all, std::ostream& out);

/// Rows of cells, printed in aligned columns.
using Grid = std::vector<std::vector<std::string>>;
void print_grid(const Grid& grid, std::ostream& out, std::string_view indent = "");

/// Calls `visit` with consecutive tables that together hold all rows of the analysis.
template <class Visit>
void for_each_piece(const Archive& archive, const AnalysisSummary& analysis, Visit visit) {
    constexpr std::size_t piece_rows = std::size_t{1} << 15U;
    for (std::size_t first = 0; first < analysis.rows; first += piece_rows) {
        visit(archive.table(analysis.name, {first, piece_rows}));
    }
}

}  // namespace qchan::cli
