#include "qchan/study.hpp"

#include "internal/threads.hpp"
#include "study/archive_writer.hpp"
#include "study/runner.hpp"

namespace qchan {
namespace {

namespace fs = std::filesystem;

int thread_count(const RunOptions& options) {
    constexpr int most = 4096;
    if (options.threads < 0 || options.threads > most) {
        fail("threads = {} is out of range: it must be from 1 to {}, or 0 for all", options.threads, most);
    }
    return options.threads > 0 ? options.threads : available_threads();
}

/// A catalog that has been checked from end to end.
struct Study {
    Study(const fs::path& file, const RunOptions& options)
        : threads(thread_count(options)),
          resources{.memory = options.memory,
                    .work = non_negative.admit("work", options.work),
                    .on_progress = options.on_progress},
          catalog(file),
          plans(at_place(file.string(), [&] { return make_plans(catalog, resources); })) {
        catalog.warnings.flush(options.on_warning);
    }

    ThreadScope threads;
    Resources resources;
    Catalog catalog;
    std::vector<AnalysisPlan> plans;
};

void require_replaceable(const fs::path& output, const Catalog& catalog) {
    std::error_code ignored;
    const auto is_output = [&](const fs::path& path) { return fs::equivalent(path, output, ignored); };
    if (is_output(catalog.path) || std::ranges::any_of(catalog.inputs, is_output, &InputFile::path)) {
        fail("{} is an input of this run, so it cannot be the output", output.string());
    }
    if (!fs::is_regular_file(output, ignored)) {
        fail("{} is not a regular file, so it cannot be the output", output.string());
    }
}

/// The archive at `output`, which must be of this very study.
Archive earlier_run(const fs::path& output, const Catalog& catalog) {
    std::string obstacle = "holds the results of another catalog, other input files or another qchan version";
    try {
        if (Archive archive = load(output); archive.fingerprint() == catalog.fingerprint()) {
            return archive;
        }
    } catch (const Error&) {
        obstacle = "is not an archive that this qchan can read";
    }
    fail("{} exists and {}: choose another output, or replace it with --force", output.string(), obstacle);
}

bool is_settled(const AnalysisSummary& analysis) { return analysis.failed_rows + analysis.bounded_rows == 0; }

}  // namespace

Archive run(const fs::path& catalog, const RunOptions& options) {
    const Study study(catalog, options);
    const fs::path output =
        options.output.empty() ? catalog.filename().replace_extension(".h5") : options.output;
    if (std::error_code ignored; fs::exists(output, ignored)) {
        require_replaceable(output, study.catalog);
        if (!options.force) {
            if (Archive earlier = earlier_run(output, study.catalog);
                std::ranges::all_of(earlier.analyses(), is_settled)) {
                return earlier;
            }
        }
    }
    ArchiveWriter writer(output, study.catalog);
    for (const AnalysisPlan& plan : study.plans) {
        writer.begin(plan);
        solve_rows(study.catalog, plan, study.resources, [&](Block& block) {
            writer.write(block);
            study.catalog.warnings.flush(options.on_warning);
        });
    }
    writer.finish();
    return load(output);
}

std::vector<AnalysisCost> check(const fs::path& catalog, const RunOptions& options) {
    const Study study(catalog, options);
    std::vector<AnalysisCost> costs;
    for (const AnalysisPlan& plan : study.plans) {
        const double memory = std::ranges::max(plan.branches, {}, &Branch::memory).memory;
        costs.push_back({plan.entry->name, std::string(plan.entry->kind->name), plan.rows, memory});
    }
    return costs;
}

}  // namespace qchan
