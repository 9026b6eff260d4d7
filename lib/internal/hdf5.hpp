#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// As much of HDF5 as archives need. Like HDF5 itself, for one thread at a time.
// A failed read throws Error, and a failed write WriteError. External links are never followed.

namespace qchan::hdf5 {

/// What one entry is: `complex` is the compound {r, i}, and `text` is UTF-8 padded with zeros to `width`.
struct Type {
    enum class Kind { real, complex, int64, int8, byte, text };
    Kind kind = Kind::real;
    std::size_t width = 0;
};

/// An open file, group or dataset, with its attributes.
class Object {
public:
    void set_text(const std::string& name, std::string_view value) const;
    void set_integer(const std::string& name, std::int64_t value) const;
    [[nodiscard]] bool has_attribute(const std::string& name) const;
    [[nodiscard]] std::string text(const std::string& name) const;
    [[nodiscard]] std::int64_t integer(const std::string& name) const;

protected:
    explicit Object(std::int64_t id);
    [[nodiscard]] std::int64_t id() const { return *id_; }

private:
    std::shared_ptr<const std::int64_t> id_;
};

/// Row-major. Reads and writes cover a range of the first axis.
class Dataset : public Object {
public:
    [[nodiscard]] std::vector<std::size_t> shape() const;
    [[nodiscard]] std::size_t entry_size() const;

    void write(Type type, const void* entries, std::size_t first, std::size_t count) const;
    void read(Type type, void* entries, std::size_t first, std::size_t count) const;

private:
    friend class Group;
    using Object::Object;
};

/// Members may have any name: "/" and "%" are stored as "%2F" and "%25". They are listed as created.
class Group : public Object {
public:
    [[nodiscard]] Group create_group(std::string_view name) const;
    [[nodiscard]] Dataset create_dataset(std::string_view name, Type type,
                                         std::span<const std::size_t> shape) const;
    void write_array(std::string_view name, Type type, const std::vector<std::size_t>& shape,
                     const void* entries) const;
    void write_text(std::string_view name, std::string_view text) const;

    [[nodiscard]] bool contains(std::string_view name) const;
    [[nodiscard]] bool is_group(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> names() const;
    [[nodiscard]] Group group(std::string_view name) const;
    [[nodiscard]] Dataset dataset(std::string_view name) const;
    [[nodiscard]] std::string read_text(std::string_view name) const;

protected:
    using Object::Object;
};

class File : public Group {
public:
    static File create(const std::filesystem::path& path);
    static File open(const std::filesystem::path& path);

    /// Hands everything to the operating system, and reports a full disk, which closing would not.
    void flush() const;

private:
    using Group::Group;
};

}  // namespace qchan::hdf5
