#include "internal/files.hpp"

#include <fcntl.h>
#include <openssl/sha.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <random>
#include <system_error>

#include "internal/fail.hpp"
#include "internal/quantities.hpp"
#include "qchan/limits.hpp"

namespace qchan {
namespace {

std::string last_system_error() { return std::generic_category().message(errno); }

bool sync_to_disk(const std::filesystem::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool synced = descriptor >= 0 && fsync(descriptor) == 0;
    if (descriptor >= 0) {
        close(descriptor);
    }
    return synced;
}

}  // namespace

std::string read_file(const std::filesystem::path& path) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error) {
        fail("cannot read {}: {}", path.string(),
             error == std::errc::not_supported ? "not a regular file" : error.message());
    }
    if (size > limits::file_bytes) {
        fail("{} has {}, over the limit of {}", path.string(), size_text(static_cast<double>(size)),
             size_text(limits::file_bytes));
    }
    std::string bytes(size, '\0');
    std::ifstream stream(path, std::ios::binary);
    if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
        fail("cannot read {}: {}", path.string(), last_system_error());
    }
    return bytes;
}

std::string sha256(std::string_view bytes) {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
    SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

TemporaryFile::TemporaryFile(std::string_view bytes)
    : path_(std::filesystem::temp_directory_path() / "qchan-XXXXXX") {
    const int descriptor = mkstemp(path_.data());
    if (descriptor < 0 || close(descriptor) != 0 ||
        !(std::ofstream(path_, std::ios::binary) << bytes << std::flush)) {
        const std::string cause = last_system_error();
        std::remove(path_.c_str());
        throw WriteError(fmt::format("cannot write the temporary file {}: {}", path_, cause));
    }
}

TemporaryFile::~TemporaryFile() { std::remove(path_.c_str()); }

PendingFile::PendingFile(std::filesystem::path destination)
    : destination_(std::move(destination)),
      path_(fmt::format("{}.{:08x}.partial", destination_.string(), std::random_device{}())) {
    const int descriptor = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        fail("cannot write {}: {}", destination_.string(), last_system_error());
    }
    close(descriptor);
}

PendingFile::~PendingFile() {
    if (!committed_) {
        std::error_code ignored;
        std::filesystem::remove(path_, ignored);
    }
}

void PendingFile::commit() {
    if (!sync_to_disk(path_) || std::rename(path_.c_str(), destination_.c_str()) != 0) {
        throw WriteError(fmt::format("cannot write {}: {}", destination_.string(), last_system_error()));
    }
    committed_ = true;
    // Makes the new name durable too. Some file systems cannot sync a folder, and the file is whole anyway.
    sync_to_disk(std::filesystem::absolute(destination_).parent_path());
}

}  // namespace qchan
