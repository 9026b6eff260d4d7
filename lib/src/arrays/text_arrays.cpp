// Arrays as NumPy, MATLAB, Armadillo, pandas and spreadsheets write or print them.

#include <algorithm>

#include "arrays/formats.hpp"
#include "internal/fail.hpp"
#include "internal/huge_pages.hpp"
#include "internal/readers.hpp"
#include "internal/text.hpp"
#include "internal/text_table.hpp"
#include "qchan/limits.hpp"

namespace qchan {
namespace {

void admit_text_size(std::string_view text) {
    if (text.size() <= 2 * limits::text_values) {
        return;
    }
    // A comma may be a decimal mark, so it parts entries only where nothing else does.
    const bool has_only_commas = !contains(text, ";") && !contains(text, "\t") && !contains(text, " ");
    const auto is_gap = [&](char letter) {
        return letter <= ' ' || letter == ';' || (letter == ',' && has_only_commas);
    };
    std::size_t entries = 1;
    for (std::size_t i = 1; i < text.size(); ++i) {
        entries += is_gap(text[i - 1]) && !is_gap(text[i]) ? 1 : 0;
    }
    if (entries > limits::text_values) {
        fail("the text has {} entries, over the limit of {}: save it as .npy", entries, limits::text_values);
    }
}

/// Headers whose numbers would pass for entries.
void take_off_header(std::string& text) {
    if (text.starts_with("%%MatrixMarket")) {
        fail("Matrix Market files are not read: save the array as .npy or as plain rows");
    }
    const std::size_t variable =
        text.starts_with("# Created by Octave") ? text.find("# name:") : std::string::npos;
    if (variable != std::string::npos &&
        (text.rfind("# name:") != variable || contains(text, "# ndims:") || contains(text, "# nnz:"))) {
        fail("Octave's text is read only with one full matrix in it: save it with -v7");
    }
    if (text.starts_with("ARMA_CUB")) {
        fail("Armadillo's cubes are not read as text: save it as hdf5_binary");
    }
    if (const std::size_t line_end = text.find('\n');
        text.starts_with("ARMA_MAT_TXT") && line_end != std::string::npos) {
        text.insert(line_end + 1, 1, '#');
    }
}

/// Where the line starts that opens a list, as "[[", "array([" and "K = [" do.
std::optional<std::size_t> find_list(std::string_view text) {
    for (std::string_view rest = contains(text, "[") ? text : ""; !rest.empty();) {
        const std::string_view line = without_comment(take_line(rest));
        const std::string_view before = trim(line.substr(0, line.find('[')));
        if (contains(line, "[") && (before.empty() || before.ends_with('(') || before.ends_with('='))) {
            return line.data() - text.data();
        }
    }
    return std::nullopt;
}

void require_no_data(std::string_view text, std::string_view where) {
    TextTable(std::string(text)).for_each_row([&](const TextTable::Row& row) {
        if (contains(row.text, "[[") || !is_heading(row)) {
            fail("{} stands {} the list in [ ], but a file holds one array", excerpt(row.text), where);
        }
    });
}

class RowsReader {
public:
    explicit RowsReader(std::string text)
        : lines_(std::ranges::count(text, '\n') + 1),
          most_entries_(text.size() / 2 + 1),
          table_(std::move(text)) {}

    Array read() {
        table_.for_each_row([&](const TextTable::Row& row) { read_row(row); });
        if (rows_ == 0) {
            fail("there are no numbers in the file");
        }
        array_.imaginary.resize(array_.imaginary.empty() ? 0 : array_.real.size());
        array_.shape = {rows_, array_.real.size() / rows_};
        return std::move(array_);
    }

private:
    /// pandas heads its column of row labels with nothing, and the others with 0, 1, ….
    static bool is_pandas_header(const TextTable::Row& row) {
        for (std::size_t i = 1; i < row.cells.size(); ++i) {
            if (row.cells[i] != std::to_string(i - 1)) {
                return false;
            }
        }
        return row.cells.front().empty();
    }

    void read_row(const TextTable::Row& row) {
        const auto first =
            std::ranges::find_if(row.cells, [](std::string_view cell) { return !cell.empty(); });
        const auto empty_cells = static_cast<std::size_t>(first - row.cells.begin());
        if (rows_ == 0 && !has_row_numbers_ && is_pandas_header(row)) {
            has_row_numbers_ = true;
            return;
        }
        if (rows_ == 0 && is_heading({row.line, row.text, {first, row.cells.end()}})) {
            return;
        }
        if (rows_ == 0) {
            margin_ = has_row_numbers_ ? 1 : empty_cells;
            width_ = row.cells.size();
            reserve_in_huge_pages(array_.real, std::min(lines_ * width_, most_entries_));
        }
        if (has_row_numbers_ ? row.cells.front() != std::to_string(rows_) : empty_cells < margin_) {
            fail("the first column has {}, but is neither empty nor the rows' numbers from 0",
                 excerpt(row.cells.front()));
        }
        for (std::size_t i = margin_; i < row.cells.size(); ++i) {
            add(row.cells[i], i);
        }
        if (row.cells.size() != width_) {
            fail("this row has {} cells, but the first has {}{}", row.cells.size(), width_,
                 table_.separator() == ','
                     ? "; with decimal commas a file can be read two ways, so part its cells by semicolons"
                     : "");
        }
        ++rows_;
    }

    void add(std::string_view cell, std::size_t column) {
        const std::optional<Complex> entry = table_.number(cell);
        if (!entry || !std::isfinite(entry->real()) || !std::isfinite(entry->imag())) {
            fail("cell {} is {}, but must be a finite number", column + 1,
                 cell.empty() ? "empty" : excerpt(cell));
        }
        if (entry->imag() != 0) {
            array_.imaginary.resize(array_.real.size());
            array_.imaginary.push_back(entry->imag());
        }
        array_.real.push_back(entry->real());
    }

    std::size_t lines_;
    std::size_t most_entries_;
    TextTable table_;
    Array array_;
    std::size_t rows_ = 0;
    std::size_t width_ = 0;
    std::size_t margin_ = 0;  // cells before the first entry
    bool has_row_numbers_ = false;
};

Array read_list(const std::string& text, std::size_t start) {
    require_no_data(text.substr(0, start), "above");
    std::size_t end = start;
    const Node list = take_bracketed(text, end);
    // What closes the call may have numbers, as dtype=complex128 does.
    const std::string_view rest = std::string_view(text).substr(end);
    const std::size_t closed = trim(rest).starts_with(',') ? std::min(rest.rfind(')'), rest.size()) : 0;
    if (contains(rest.substr(0, closed), "[")) {
        fail("another list follows the first, but a file holds one array");
    }
    require_no_data(rest.substr(closed), "after");

    const std::size_t first = text.find('[', start) + 1;
    const std::string inside = text.substr(first, end - 1 - first);
    if (contains(inside, "...")) {
        fail("the array was printed with ... in place of some entries: save it to a file instead");
    }
    const bool is_matlabs = contains(inside, ";") && !contains(inside, "[");
    return is_matlabs ? RowsReader(replace_all(inside, ";", "\n")).read() : array_from_node(list);
}

Array read_text_array(std::string_view bytes, const ArrayOptions& /*options*/) {
    std::string text = plain_punctuation(decode_text(bytes));
    admit_text_size(text);
    take_off_header(text);
    const std::optional<std::size_t> list = find_list(text);
    return list ? read_list(text, *list) : RowsReader(std::move(text)).read();
}

}  // namespace

ArrayFormat text_format() {
    return {"text", [](std::string_view /*bytes*/) { return true; }, nullptr, read_text_array};
}

}  // namespace qchan
