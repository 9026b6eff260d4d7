#include "qchan/archive.hpp"

#include <cstring>
#include <unordered_map>

#include "internal/fail.hpp"
#include "internal/text.hpp"
#include "qchan/matrix.hpp"
#include "qchan/version.hpp"
#include "study/archive_format.hpp"
#include "study/archive_states.hpp"

namespace qchan {
namespace {

ColumnType parse_column_type(const std::string& name) {
    for (const ColumnType type :
         {ColumnType::real, ColumnType::count, ColumnType::boolean, ColumnType::text}) {
        if (name == to_string(type)) {
            return type;
        }
    }
    fail("a column has the unknown type {}", excerpt(name));
}

void read_texts(const hdf5::Dataset& dataset, RowRange rows, Column& column) {
    const std::size_t width = dataset.entry_size();
    std::string bytes(rows.count * width, '\0');
    dataset.read(stored_type(ColumnType::text, width), bytes.data(), rows.first, rows.count);
    std::unordered_map<std::string_view, double> codes{{"", no_value}};
    for (std::size_t i = 0; i < rows.count; ++i) {
        const std::string_view text(&bytes[i * width], strnlen(&bytes[i * width], width));
        const auto [code, is_new] = codes.try_emplace(text, static_cast<double>(column.labels.size()));
        if (is_new) {
            column.labels.emplace_back(text);
        }
        column.values[i] = code->second;
    }
}

Column read_column(const hdf5::Group& group, const std::string& name, std::size_t all_rows, RowRange rows) {
    const hdf5::Dataset dataset = group.dataset(name);
    if (dataset.shape() != std::vector{all_rows}) {
        fail("the column {} does not have the {} rows of its analysis", excerpt(name), all_rows);
    }
    Column column{name, parse_column_type(dataset.text("type")), dataset.text("meaning"),
                  std::vector<double>(rows.count)};
    if (rows.count == 0) {
        return column;
    }
    if (column.type == ColumnType::text) {
        read_texts(dataset, rows, column);
        return column;
    }
    dataset.read({hdf5::Type::Kind::real}, column.values.data(), rows.first, rows.count);
    if (column.type != ColumnType::real) {
        std::ranges::replace(column.values, double{null_integer}, no_value);
    }
    return column;
}

hdf5::File open_archive(const std::filesystem::path& path) {
    if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
        fail("{}", error ? error.message() : "not a regular file");
    }
    hdf5::File file = hdf5::File::open(path);
    if (!file.has_attribute("format") || file.text("format") != archive_format) {
        fail("this HDF5 file is not a qchan archive");
    }
    if (const std::int64_t found = file.integer("format_version"); found > archive_format_version) {
        fail("its format_version is {}, but qchan {} reads up to {}: use a newer qchan", found, version(),
             archive_format_version);
    }
    if (file.integer("complete") == 0) {
        fail("the run that wrote this archive did not finish");
    }
    return file;
}

/// The group that holds the row's state, in the form asked for.
hdf5::Group states_of(const hdf5::File& file, const std::string& analysis, std::size_t row,
                      std::optional<bool> is_factored) {
    if (!file.contains("states") || !file.group("states").contains(analysis) ||
        !file.group("states").group(analysis).contains(std::to_string(row))) {
        fail("there is no state for row {} of {}: a solved row has one if save_states = true", row,
             quote(analysis));
    }
    hdf5::Group states = file.group("states").group(analysis);
    if (is_factored && states.is_group(std::to_string(row)) != *is_factored) {
        fail("the state of row {} is stored {}", row,
             *is_factored ? "as a matrix: use state" : "in factored form: use factored_state");
    }
    return states;
}

}  // namespace

struct Archive::Data {
    std::string place;
    hdf5::File file;
    std::vector<AnalysisSummary> analyses{};
};

Archive load(const std::filesystem::path& file) {
    return at_place(file.string(), [&] {
        Archive::Data data{file.string(), open_archive(file)};
        const hdf5::Group results = data.file.group("results");
        for (const std::string& name : results.names()) {
            const hdf5::Group group = results.group(name);
            const auto count = [&](const char* key) { return static_cast<std::size_t>(group.integer(key)); };
            data.analyses.push_back(
                {name, group.text("kind"), count("rows"), count("failed_rows"), count("bounded_rows")});
        }
        return Archive(std::make_shared<Archive::Data>(std::move(data)));
    });
}

std::filesystem::path Archive::path() const { return data_->place; }
std::string Archive::title() const { return data_->file.text("title"); }
std::string Archive::catalog() const { return data_->file.read_text("catalog"); }
std::string Archive::fingerprint() const { return data_->file.text("fingerprint"); }
const std::vector<AnalysisSummary>& Archive::analyses() const { return data_->analyses; }

const AnalysisSummary& Archive::summary(std::string_view analysis) const {
    const auto found = std::ranges::find(analyses(), analysis, &AnalysisSummary::name);
    if (found == analyses().end()) {
        fail("{} has no analysis {}{}", data_->place, excerpt(analysis),
             suggest(analysis, data_->file.group("results").names()));
    }
    return *found;
}

Table Archive::table(std::string_view analysis, RowRange rows) const {
    const std::size_t all_rows = summary(analysis).rows;
    rows.first = std::min(rows.first, all_rows);
    rows.count = std::min(rows.count, all_rows - rows.first);
    return at_place(data_->place, [&] {
        const hdf5::Group group = data_->file.group("results").group(analysis);
        Table table;
        for (const std::string& name : group.names()) {
            table.columns.push_back(read_column(group, name, all_rows, rows));
        }
        return table;
    });
}

Matrix Archive::state(std::string_view analysis, std::size_t row) const {
    const std::string& name = summary(analysis).name;
    return at_place(data_->place, [&] {
        return read_dense_state(states_of(data_->file, name, row, false).dataset(std::to_string(row)));
    });
}

bool Archive::is_factored(std::string_view analysis, std::size_t row) const {
    const std::string& name = summary(analysis).name;
    return at_place(data_->place,
                    [&] { return states_of(data_->file, name, row, {}).is_group(std::to_string(row)); });
}

MixedState Archive::factored_state(std::string_view analysis, std::size_t row) const {
    const std::string& name = summary(analysis).name;
    return at_place(data_->place, [&] {
        return read_factored_state(states_of(data_->file, name, row, true).group(std::to_string(row)));
    });
}

}  // namespace qchan
