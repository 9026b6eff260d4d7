#pragma once

#include <mutex>

#include "qchan/optimum.hpp"
#include "study/schema.hpp"

namespace qchan {

/// The archive's group for each row's best input. An analysis with two has another for the second.
inline constexpr std::string_view states_group = "states";

/// Consecutive rows of an analysis, on their way to the archive. Threads may fill different rows at once.
class Block {
public:
    /// A column has texts or numbers. No value is the empty text, or NaN.
    struct Cells {
        std::vector<double> numbers;
        std::vector<std::string_view> texts;
    };

    struct SavedState {
        std::string_view group;
        std::size_t row;
        MixedState state;
    };

    Block(const std::vector<ColumnSpec>& columns, std::size_t first_row, std::size_t rows);

    [[nodiscard]] std::size_t first_row() const { return first_row_; }
    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] const std::vector<Cells>& cells() const { return cells_; }
    [[nodiscard]] std::size_t count(Status status) const;

    /// In the order of their rows.
    [[nodiscard]] std::vector<SavedState> take_states();

private:
    friend class Row;

    const std::vector<ColumnSpec>& columns_;
    std::size_t first_row_;
    std::size_t rows_;
    std::vector<Cells> cells_;
    std::mutex mutex_;
    std::vector<SavedState> states_;
};

/// Where a job writes. Texts are not copied, so they are literals or belong to the catalog.
class Row {
public:
    Row(Block& block, std::size_t index) : block_(block), index_(index) {}

    void set(std::string_view column, double value) { set_number(find(column), value); }
    void set_flag(std::string_view column, std::optional<bool> value);
    void set_text(std::string_view column, std::string_view value) { set_text(find(column), value); }
    void set_status(Status status, std::string_view method);
    void save_state(const std::optional<MixedState>& state, std::string_view group = states_group);

    void set_number(std::size_t column, double value) { block_.cells_[column].numbers[index_] = value; }
    void set_text(std::size_t column, std::string_view value) { block_.cells_[column].texts[index_] = value; }

private:
    std::size_t find(std::string_view column);

    Block& block_;
    std::size_t index_;
    std::size_t next_column_ = 0;  // columns are mostly set in order, so a search starts here
};

}  // namespace qchan
