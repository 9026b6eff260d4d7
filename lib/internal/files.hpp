#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace qchan {

std::string read_file(const std::filesystem::path& path);

/// In hexadecimal.
std::string sha256(std::string_view bytes);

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
