#include "cli/verbs.hpp"

namespace qchan::cli {

int show_verb(const Request& request, const Streams& streams) {
    const Archive archive = load(request.file);
    print(archive, request.name.empty() ? archive.analyses() : std::vector{archive.summary(request.name)},
          request.print, streams.out);
    return exit_done;
}

}  // namespace qchan::cli
