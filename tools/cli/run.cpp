#include "cli/verbs.hpp"
#include "internal/fail.hpp"
#include "internal/quantities.hpp"

namespace qchan::cli {
namespace {

Archive run_and_report(const Request& request, const Streams& streams) {
    Console console(streams, request.quiet);
    Archive archive = run(request.file, run_options(request, console));
    console.note(fmt::format("the results are in {}", archive.path().string()));
    return archive;
}

}  // namespace

RunOptions run_options(const Request& request, Console& console) {
    return {.output = request.output,
            .threads = request.threads,
            .memory = request.memory.empty()
                          ? default_memory()
                          : at_place("--memory", [&] { return parse_size(request.memory); }),
            .work = request.work,
            .force = request.force,
            .on_warning = [&console](const std::string& message) { console.warn(message); },
            .on_progress = [&console](const Progress& progress) { return console.show(progress); }};
}

int run_verb(const Request& request, const Streams& streams) {
    const Archive archive = run_and_report(request, streams);
    print(archive, archive.analyses(), request.print, streams.out);
    std::size_t failed = 0;
    for (const AnalysisSummary& analysis : archive.analyses()) {
        failed += analysis.failed_rows;
    }
    if (failed > 0) {
        streams.err << fmt::format("qchan: error: {} failed; the other rows are kept\n", rows_text(failed));
    }
    return failed > 0 ? exit_failed : exit_done;
}

}  // namespace qchan::cli
