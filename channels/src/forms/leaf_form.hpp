#pragma once

#include "forms/form.hpp"

namespace qchan {

/// A form that knows its action on a matrix of its own size. This class extends that to any slot.
class LeafForm : public Form {
public:
    using Form::Form;

    [[nodiscard]] Matrix act(Matrix matrix, Slot slot) const final;

    /// One nonzero of the superoperator: N(X)(to_row, to_column) gains weight · X(from_row, from_column).
    struct Transfer {
        std::size_t to_row, to_column, from_row, from_column;
        Complex weight;
    };

protected:
    [[nodiscard]] virtual Matrix apply(const Matrix& matrix) const = 0;

    [[nodiscard]] std::size_t in() const { return static_cast<std::size_t>(outline().dim_in); }
    [[nodiscard]] std::size_t out() const { return static_cast<std::size_t>(outline().dim_out); }

private:
    [[nodiscard]] const std::vector<Transfer>& transfers() const;
    [[nodiscard]] Matrix act_by_transfers(Matrix matrix, Slot slot) const;
    [[nodiscard]] Matrix act_by_blocks(const Matrix& matrix, Slot slot) const;

    Lazy<std::vector<Transfer>> transfers_;
};

}  // namespace qchan
