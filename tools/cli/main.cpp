#include <unistd.h>

#include <iostream>

#include "cli/command_line.hpp"

int main(int argc, char** argv) {
    std::ios::sync_with_stdio(false);
    qchan::cli::stop_on_signals();
    return qchan::cli::run_command({argv + 1, argv + argc},
                                   {std::cout, std::cerr, isatty(STDERR_FILENO) == 1});
}
