#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace qchan {

std::string read_file(const std::filesystem::path& path);

/// In hexadecimal.
std::string sha256(std::string_view bytes);

/// The bytes in a private file, for a library that reads only from a path.
class TemporaryFile {
public:
    explicit TemporaryFile(std::string_view bytes);
    ~TemporaryFile();
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;

    [[nodiscard]] const std::string& path() const { return path_; }

private:
    std::string path_;
};

/// A file that is written under another name, and takes its own only once it is whole and on disk.
class PendingFile {
public:
    explicit PendingFile(std::filesystem::path destination);
    ~PendingFile();
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;

    /// Where to write.
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    void commit();

private:
    std::filesystem::path destination_;
    std::filesystem::path path_;
    bool committed_ = false;
};

}  // namespace qchan
