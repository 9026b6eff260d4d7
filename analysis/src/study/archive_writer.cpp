#include "study/archive_writer.hpp"

#include <fmt/chrono.h>

#include "qchan/matrix.hpp"
#include "qchan/version.hpp"
#include "study/archive_format.hpp"
#include "study/archive_states.hpp"

namespace qchan {
namespace {

using hdf5::Group;
using StoredKind = hdf5::Type::Kind;

constexpr std::size_t stored_input_bytes = std::size_t{16} << 20U;

/// Kraus operators are stored up to this d_in · d_out: four qubits.
constexpr Wide stored_choi_dimension = 256;

Group open_or_create(const Group& parent, std::string_view name) {
    return parent.contains(name) ? parent.group(name) : parent.create_group(name);
}

void write_inputs(const Group& group, const Catalog& catalog) {
    for (const InputFile& input : catalog.inputs) {
        const Group stored = group.create_group(input.name);
        stored.set_text("name", input.name);
        stored.set_text("sha256", input.sha256);
        stored.set_integer("size", static_cast<std::int64_t>(input.bytes.size()));
        if (input.bytes.size() <= stored_input_bytes) {
            stored.write_array("bytes", {StoredKind::byte}, {input.bytes.size()}, input.bytes.data());
        }
    }
}

void write_kraus(const Group& group, const Channel& channel) {
    if (channel.wide_dim_in() * channel.wide_dim_out() > stored_choi_dimension ||
        !channel.is_cp(channel.tolerance())) {
        return;
    }
    // A long sequence has far more operators than its Choi matrix needs.
    const bool has_few = channel.known_kraus_count().value_or(0) <= channel.dim_in() * channel.dim_out();
    const std::vector<Matrix> operators = has_few ? channel.kraus() : channel.minimal_kraus();
    std::vector<Complex> entries;
    for (const Matrix& kraus_operator : operators) {
        const Matrix by_rows = kraus_operator.st();
        entries.insert(entries.end(), by_rows.begin(), by_rows.end());
    }
    group.write_array("kraus", {StoredKind::complex}, {operators.size(), channel.dim_out(), channel.dim_in()},
                      entries.data());
}

void write_channels(const Group& group, const Catalog& catalog) {
    Point point(catalog);
    for (const Entry& entry : catalog.entries) {
        if (entry.kind->section() == Section::channels) {
            const Group stored = group.create_group(entry.name);
            stored.set_text("kind", entry.kind->name);
            stored.write_text("definition", entry.node->to_toml());
            if (entry.axes.empty()) {
                write_kraus(stored, std::get<Channel>(point.object(entry)));
            }
        }
    }
}

template <class Integer>
std::vector<Integer> to_integers(const std::vector<double>& numbers) {
    constexpr double past_int64 = 0x1p63;
    std::vector<Integer> integers(numbers.size());
    std::ranges::transform(numbers, integers.begin(), [&](double number) {
        return static_cast<Integer>(number < past_int64 ? number : null_integer);
    });
    return integers;
}

std::string padded(const std::vector<std::string_view>& texts, std::size_t width) {
    std::string bytes(texts.size() * width, '\0');
    for (std::size_t i = 0; i < texts.size(); ++i) {
        if (texts[i].size() > width) {
            throw std::logic_error(fmt::format("the text {} is wider than its column", texts[i]));
        }
        texts[i].copy(&bytes[i * width], width);
    }
    return bytes;
}

void write_cells(const hdf5::Dataset& dataset, const ColumnSpec& column, const Block::Cells& cells,
                 const Block& block) {
    const auto write = [&](const auto& entries) {
        dataset.write(stored_type(column.type, column.width), entries.data(), block.first_row(),
                      block.rows());
    };
    switch (column.type) {
        case ColumnType::real:
            return write(cells.numbers);
        case ColumnType::count:
            return write(to_integers<std::int64_t>(cells.numbers));
        case ColumnType::boolean:
            return write(to_integers<std::int8_t>(cells.numbers));
        case ColumnType::text:
            return write(padded(cells.texts, column.width));
    }
}

}  // namespace

ArchiveWriter::ArchiveWriter(const std::filesystem::path& destination, const Catalog& catalog)
    : pending_(destination), file_(hdf5::File::create(pending_.path())) {
    file_->set_text("format", archive_format);
    file_->set_integer("format_version", archive_format_version);
    file_->set_integer("complete", 0);
    file_->set_text("qchan_version", version());
    file_->set_text("date", fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))));
    file_->set_text("title", catalog.title);
    file_->set_text("fingerprint", catalog.fingerprint());
    file_->write_text("catalog", catalog.text);
    write_inputs(file_->create_group("inputs"), catalog);
    write_channels(file_->create_group("channels"), catalog);
}

void ArchiveWriter::begin(const AnalysisPlan& plan) {
    analysis_ = OpenAnalysis{&plan, open_or_create(*file_, "results").create_group(plan.entry->name)};
    analysis_->group.set_text("kind", plan.entry->kind->name);
    analysis_->group.set_integer("rows", static_cast<std::int64_t>(plan.rows));
    for (const ColumnSpec& column : plan.columns) {
        const hdf5::Dataset dataset = analysis_->group.create_dataset(
            column.name, stored_type(column.type, column.width), {&plan.rows, 1});
        dataset.set_text("type", to_string(column.type));
        dataset.set_text("meaning", column.meaning);
        analysis_->columns.push_back(dataset);
    }
}

void ArchiveWriter::write(Block& block) {
    const AnalysisPlan& plan = *analysis_->plan;
    for (std::size_t i = 0; i < plan.columns.size(); ++i) {
        write_cells(analysis_->columns[i], plan.columns[i], block.cells()[i], block);
    }
    for (const Block::SavedState& saved : block.take_states()) {
        const Group group = open_or_create(open_or_create(*file_, saved.group), plan.entry->name);
        write_state(group, std::to_string(saved.row), saved.state);
    }
    analysis_->failed_rows += block.count(Status::failed);
    analysis_->bounded_rows += block.count(Status::bounded);
    if (block.first_row() + block.rows() == plan.rows) {
        analysis_->group.set_integer("failed_rows", static_cast<std::int64_t>(analysis_->failed_rows));
        analysis_->group.set_integer("bounded_rows", static_cast<std::int64_t>(analysis_->bounded_rows));
    }
}

void ArchiveWriter::finish() {
    analysis_.reset();
    file_->set_integer("complete", 1);
    file_->flush();
    file_.reset();
    pending_.commit();
}

}  // namespace qchan
