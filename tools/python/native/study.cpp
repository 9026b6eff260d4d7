#include "qchan/study.hpp"

#include <unistd.h>

#include <iostream>

#include "binding.hpp"
#include "cli/command_line.hpp"
#include "qchan/inspect.hpp"
#include "qchan/report.hpp"

namespace qchan::python {
namespace {

/// (name, type, values, labels) for each column.
nb::list columns_of(const Archive& archive, std::string_view analysis) {
    nb::list columns;
    for (Column& column : Call().run([&] { return archive.table(analysis); }).columns) {
        columns.append(nb::make_tuple(column.name, to_string(column.type), to_numpy(std::move(column.values)),
                                      column.labels));
    }
    return columns;
}

nb::object state_of(const Archive& archive, std::string_view analysis, std::size_t row) {
    return archive.is_factored(analysis, row) ? state_to_python(archive.factored_state(analysis, row))
                                              : nb::cast(archive.state(analysis, row));
}

std::vector<std::string> names_of(const Archive& archive) {
    std::vector<std::string> names(archive.analyses().size());
    std::ranges::transform(archive.analyses(), names.begin(), &AnalysisSummary::name);
    return names;
}

Archive run_study(const std::filesystem::path& catalog, const std::optional<std::filesystem::path>& output,
                  int threads, std::optional<double> memory, std::optional<double> work, bool force,
                  std::pair<std::size_t, std::size_t> shard) {
    Call call;
    const Resources resources = call.resources(memory, work);
    const RunOptions options{.output = output.value_or(""),
                             .threads = threads,
                             .memory = resources.memory,
                             .work = resources.work,
                             .force = force,
                             .shard = {shard.first, shard.second},
                             .on_warning = call.on_warning(),
                             .on_progress = resources.on_progress};
    return call.run([&] { return run(catalog, options); });
}

/// (name, kind, rows, memory) for each analysis.
nb::list check_study(const std::filesystem::path& catalog, std::optional<double> memory) {
    Call call;
    const RunOptions options{.memory = memory, .on_warning = call.on_warning()};
    nb::list costs;
    for (const AnalysisCost& cost : call.run([&] { return check(catalog, options); })) {
        costs.append(nb::make_tuple(cost.name, cost.kind, cost.rows, cost.memory));
    }
    return costs;
}

Archive merge_shards(const std::vector<std::filesystem::path>& shards, const std::filesystem::path& output,
                     bool force) {
    return merge(shards, output, {force});
}

std::filesystem::path write_report(const Archive& archive, const std::optional<std::filesystem::path>& output,
                                   const std::optional<std::filesystem::path>& svg, bool force) {
    return report(archive, {output.value_or(""), svg.value_or(""), force});
}

/// Each column's name with its meaning and its unit.
nb::list meanings_of(const Archive& archive, std::string_view analysis) {
    nb::list meanings;
    for (const Column& column : archive.table(analysis, {0, 0}).columns) {
        meanings.append(nb::make_tuple(column.name, column.meaning, column.unit));
    }
    return meanings;
}

/// (kind, key, facts) for each finding.
nb::list inspect_file(const std::filesystem::path& file, const std::string& key, std::string_view order) {
    Call call;
    const InspectOptions options{key, to_storage_order(order), call.on_warning()};
    nb::list findings;
    for (const Finding& finding : call.run([&] { return inspect(file, options); })) {
        findings.append(nb::make_tuple(finding.kind, finding.key, finding.facts));
    }
    return findings;
}

int run_command_line(const std::vector<std::filesystem::path>& words) {
    cli::stop_on_signals();
    return cli::run_command({words.begin(), words.end()}, {std::cout, std::cerr, isatty(STDERR_FILENO) == 1});
}

}  // namespace

void bind_study(nb::module_& module) {
    nb::class_<Archive>(module, "Archive")
        .def("path", &Archive::path)
        .def("title", &Archive::title)
        .def("catalog", &Archive::catalog)
        .def("qchan_version", &Archive::qchan_version)
        .def("date", &Archive::date)
        .def("is_finished", &Archive::is_finished)
        .def("shard",
             [](const Archive& archive) { return std::pair(archive.shard().index, archive.shard().count); })
        .def("analyses", names_of)
        .def("meanings", meanings_of)
        .def("state_rows", &Archive::state_rows)
        .def("columns", columns_of)
        .def("state", state_of);
    module.def("load", [](const std::filesystem::path& file) { return load(file); });
    module.def("run", run_study, nb::arg(), nb::arg().none(), nb::arg(), nb::arg().none(), nb::arg().none(),
               nb::arg(), nb::arg());
    module.def("check", check_study, nb::arg(), nb::arg().none());
    module.def("merge", merge_shards, Unlocked());
    module.def("report", write_report, nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(), Unlocked());
    module.def("inspect", inspect_file);
    module.def("main", run_command_line);
}

}  // namespace qchan::python
