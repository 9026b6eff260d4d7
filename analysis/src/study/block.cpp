#include "study/block.hpp"

namespace qchan {

Block::Block(const std::vector<ColumnSpec>& columns, std::size_t first_row, std::size_t rows)
    : columns_(columns), first_row_(first_row), rows_(rows), cells_(columns.size()) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
        if (columns[i].type == ColumnType::text) {
            cells_[i].texts.resize(rows);
        } else {
            cells_[i].numbers.resize(rows, no_value);
        }
    }
}

std::size_t Block::count(Status status) const {
    return std::ranges::count(cells_.back().texts, to_string(status));
}

std::vector<Block::SavedState> Block::take_states() {
    std::ranges::stable_sort(states_, {}, &SavedState::row);
    return std::move(states_);
}

std::size_t Row::find(std::string_view column) {
    const std::size_t count = block_.columns_.size();
    for (std::size_t tried = 0; tried < count; ++tried) {
        const std::size_t index = next_column_;
        next_column_ = index + 1 < count ? index + 1 : 0;
        if (block_.columns_[index].name == column) {
            return index;
        }
    }
    throw std::logic_error(fmt::format("the analysis does not declare the column {}", column));
}

void Row::set_flag(std::string_view column, std::optional<bool> value) {
    set(column, value ? static_cast<double>(*value) : no_value);
}

void Row::set_status(Status status, std::string_view method) {
    set_text(block_.columns_.size() - 2, method);
    set_text(block_.columns_.size() - 1, to_string(status));
}

void Row::save_state(const std::optional<MixedState>& state, std::string_view group) {
    if (state) {
        const std::lock_guard lock(block_.mutex_);
        block_.states_.push_back({group, block_.first_row_ + index_, *state});
    }
}

}  // namespace qchan
