#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace qchan {

/// Bad input. The message says what is wrong, where, and by how much.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A file could not be written, through no fault of the input.
class WriteError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A progress handler asked for the work to stop.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled") {}
};

/// Receives warnings, as the library never prints. An empty handler discards them.
using WarningHandler = std::function<void(const std::string&)>;

}  // namespace qchan
