#include "qchan/report.hpp"

#include "cli/verbs.hpp"

namespace qchan::cli {

int report_verb(const Request& request, const Streams& streams) {
    const Archive archive = load(request.file);
    warn_if_partial(archive, streams);
    const std::filesystem::path page = report(archive, {request.output, request.svg, request.force});
    Console(streams, request.quiet).note("the report is in " + page.string());
    return exit_done;
}

}  // namespace qchan::cli
