#include "internal/hdf5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <charconv>

#include "internal/fail.hpp"

namespace qchan::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

/// The innermost entry of HDF5's error stack, or just the system's message if it quotes one.
std::string last_error() {
    std::string message = "unknown cause";
    const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* target) -> herr_t {
        if (depth == 0 && error->desc != nullptr) {
            *static_cast<std::string*>(target) = error->desc;
        }
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &message);
    constexpr std::string_view marker = "error message = '";
    if (const std::size_t found = message.find(marker); found != std::string::npos) {
        const std::size_t start = found + marker.size();
        return message.substr(start, message.find('\'', start) - start);
    }
    return message;
}

template <class Result>
Result reading(Result result) {
    if (result < 0) {
        fail("the HDF5 content cannot be read: {}", last_error());
    }
    return result;
}

template <class Result>
Result writing(Result result) {
    if (result < 0) {
        throw WriteError(fmt::format("cannot write the HDF5 file: {}", last_error()));
    }
    return result;
}

/// Owns a type, dataspace, attribute or property list for the length of a call.
class Handle {
public:
    explicit Handle(hid_t id) : id_(id) {}
    ~Handle() { H5Idec_ref(id_); }
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
    Handle& operator=(Handle&&) = delete;
    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

void start_library() {
    H5dont_atexit();  // its exit handler crashes on a file that a full disk kept from closing
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Handle text_type(std::size_t width) {
    Handle type(H5Tcopy(H5T_C_S1));
    H5Tset_size(type, width);
    H5Tset_cset(type, H5T_CSET_UTF8);
    H5Tset_strpad(type, width == H5T_VARIABLE ? H5T_STR_NULLTERM : H5T_STR_NULLPAD);
    return type;
}

Handle native_type(Type type) {
    switch (type.kind) {
        case Type::Kind::real:
            return Handle(H5Tcopy(H5T_NATIVE_DOUBLE));
        case Type::Kind::int64:
            return Handle(H5Tcopy(H5T_NATIVE_INT64));
        case Type::Kind::int8:
            return Handle(H5Tcopy(H5T_NATIVE_INT8));
        case Type::Kind::byte:
            return Handle(H5Tcopy(H5T_NATIVE_UINT8));
        case Type::Kind::text:
            return text_type(type.width);
        case Type::Kind::complex:
            break;
    }
    Handle compound(H5Tcreate(H5T_COMPOUND, 2 * sizeof(double)));
    H5Tinsert(compound, "r", 0, H5T_NATIVE_DOUBLE);
    H5Tinsert(compound, "i", sizeof(double), H5T_NATIVE_DOUBLE);
    return compound;
}

Handle utf8_names() {
    Handle properties(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_char_encoding(properties, H5T_CSET_UTF8);
    return properties;
}

Handle in_creation_order(hid_t property_class) {
    Handle properties(H5Pcreate(property_class));
    H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED);
    return properties;
}

Handle no_external_links(hid_t property_class) {
    Handle properties(H5Pcreate(property_class));
    H5Pset_elink_cb(
        properties, [](auto...) -> herr_t { return -1; }, nullptr);
    return properties;
}

std::string escape(std::string_view name) {
    std::string escaped;
    for (const char letter : name) {
        const bool special = letter == '/' || letter == '%' || letter == '\0' || name == ".";
        escaped += special ? fmt::format("%{:02X}", static_cast<int>(letter)) : std::string(1, letter);
    }
    return escaped;
}

std::string unescape(std::string_view name) {
    std::string plain;
    for (std::size_t i = 0; i < name.size(); ++i) {
        unsigned char code = 0;
        const bool escaped =
            name[i] == '%' && i + 2 < name.size() &&
            std::from_chars(&name[i + 1], &name[i + 1] + 2, code, 16).ptr == &name[i + 1] + 2;
        plain += escaped ? static_cast<char>(code) : name[i];
        i += escaped ? 2 : 0;
    }
    return plain;
}

/// Reads one string of variable length through `read(type, destination)`.
template <class Read>
std::string read_string(const Handle& space, Read read) {
    if (H5Sget_simple_extent_npoints(space) != 1) {
        fail("the HDF5 content cannot be read: expected one string");
    }
    char* stored = nullptr;
    reading(read(text_type(H5T_VARIABLE), &stored));
    std::string text = stored != nullptr ? stored : "";
    H5free_memory(stored);
    return text;
}

struct Selection {
    Handle in_file;
    Handle in_memory;
};

Selection select_rows(hid_t dataset, const std::vector<std::size_t>& shape, std::size_t first,
                      std::size_t count) {
    std::vector<hsize_t> start(shape.size());
    std::vector<hsize_t> extent(shape.begin(), shape.end());
    start.at(0) = first;
    extent.at(0) = count;
    Handle in_file(H5Dget_space(dataset));
    H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start.data(), nullptr, extent.data(), nullptr);
    return {std::move(in_file),
            Handle(H5Screate_simple(static_cast<int>(extent.size()), extent.data(), nullptr))};
}

void write_attribute(hid_t object, const std::string& name, hid_t type, const void* value) {
    if (H5Aexists(object, name.c_str()) > 0) {
        writing(H5Adelete(object, name.c_str()));
    }
    const Handle scalar(H5Screate(H5S_SCALAR));
    const Handle attribute(writing(H5Acreate2(object, name.c_str(), type, scalar, H5P_DEFAULT, H5P_DEFAULT)));
    writing(H5Awrite(attribute, type, value));
}

}  // namespace

Object::Object(std::int64_t id)
    : id_(new std::int64_t(id), [](const std::int64_t* owned) {
          H5Idec_ref(*owned);
          delete owned;
      }) {}

void Object::set_text(const std::string& name, std::string_view value) const {
    const std::string terminated(value);
    const char* pointer = terminated.c_str();
    write_attribute(id(), name, text_type(H5T_VARIABLE), &pointer);
}

void Object::set_integer(const std::string& name, std::int64_t value) const {
    write_attribute(id(), name, H5T_NATIVE_INT64, &value);
}

bool Object::has_attribute(const std::string& name) const {
    return reading(H5Aexists(id(), name.c_str())) > 0;
}

std::string Object::text(const std::string& name) const {
    const Handle attribute(reading(H5Aopen(id(), name.c_str(), H5P_DEFAULT)));
    return read_string(Handle(H5Aget_space(attribute)),
                       [&](hid_t type, void* target) { return H5Aread(attribute, type, target); });
}

std::int64_t Object::integer(const std::string& name) const {
    const Handle attribute(reading(H5Aopen(id(), name.c_str(), H5P_DEFAULT)));
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) {
        fail("the HDF5 attribute {} is not one number", name);
    }
    std::int64_t value = 0;
    reading(H5Aread(attribute, H5T_NATIVE_INT64, &value));
    return value;
}

std::vector<std::size_t> Dataset::shape() const {
    const Handle space(reading(H5Dget_space(id())));
    std::vector<hsize_t> extent(reading(H5Sget_simple_extent_ndims(space)));
    H5Sget_simple_extent_dims(space, extent.data(), nullptr);
    return {extent.begin(), extent.end()};
}

std::size_t Dataset::entry_size() const { return H5Tget_size(Handle(reading(H5Dget_type(id())))); }

void Dataset::write(Type type, const void* entries, std::size_t first, std::size_t count) const {
    const Selection rows = select_rows(id(), shape(), first, count);
    writing(H5Dwrite(id(), native_type(type), rows.in_memory, rows.in_file, H5P_DEFAULT, entries));
}

void Dataset::read(Type type, void* entries, std::size_t first, std::size_t count) const {
    const Selection rows = select_rows(id(), shape(), first, count);
    reading(H5Dread(id(), native_type(type), rows.in_memory, rows.in_file, H5P_DEFAULT, entries));
}

Group Group::create_group(std::string_view name) const {
    return Group(writing(H5Gcreate2(id(), escape(name).c_str(), utf8_names(),
                                    in_creation_order(H5P_GROUP_CREATE), H5P_DEFAULT)));
}

Dataset Group::create_dataset(std::string_view name, Type type, std::span<const std::size_t> shape) const {
    const std::vector<hsize_t> extent(shape.begin(), shape.end());
    const Handle space(H5Screate_simple(static_cast<int>(extent.size()), extent.data(), nullptr));
    return Dataset(writing(H5Dcreate2(id(), escape(name).c_str(), native_type(type), space, utf8_names(),
                                      H5P_DEFAULT, H5P_DEFAULT)));
}

void Group::write_array(std::string_view name, Type type, const std::vector<std::size_t>& shape,
                        const void* entries) const {
    const Dataset stored = create_dataset(name, type, shape);
    if (std::ranges::count(shape, 0) == 0) {
        stored.write(type, entries, 0, shape.front());
    }
}

void Group::write_text(std::string_view name, std::string_view text) const {
    const std::string terminated(text);
    const char* pointer = terminated.c_str();
    const Handle type = text_type(H5T_VARIABLE);
    const Handle scalar(H5Screate(H5S_SCALAR));
    const Handle dataset(writing(
        H5Dcreate2(id(), escape(name).c_str(), type, scalar, utf8_names(), H5P_DEFAULT, H5P_DEFAULT)));
    writing(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, &pointer));
}

bool Group::contains(std::string_view name) const {
    return !name.empty() && reading(H5Lexists(id(), escape(name).c_str(), H5P_DEFAULT)) > 0;
}

bool Group::is_group(std::string_view name) const {
    return H5Iget_type(Handle(reading(
               H5Oopen(id(), escape(name).c_str(), no_external_links(H5P_LINK_ACCESS))))) == H5I_GROUP;
}

std::vector<std::string> Group::names() const {
    unsigned order = 0;
    H5Pget_link_creation_order(Handle(reading(H5Gget_create_plist(id()))), &order);
    std::vector<std::string> found;
    const auto collect = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/,
                            void* target) -> herr_t {
        static_cast<std::vector<std::string>*>(target)->push_back(unescape(name));
        return 0;
    };
    reading(H5Literate(id(), order != 0 ? H5_INDEX_CRT_ORDER : H5_INDEX_NAME, H5_ITER_INC, nullptr, collect,
                       &found));
    return found;
}

Group Group::group(std::string_view name) const {
    return Group(reading(H5Gopen2(id(), escape(name).c_str(), no_external_links(H5P_GROUP_ACCESS))));
}

Dataset Group::dataset(std::string_view name) const {
    return Dataset(reading(H5Dopen2(id(), escape(name).c_str(), no_external_links(H5P_DATASET_ACCESS))));
}

std::string Group::read_text(std::string_view name) const {
    const Dataset stored = dataset(name);
    return read_string(Handle(H5Dget_space(stored.id())), [&](hid_t type, void* target) {
        return H5Dread(stored.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, target);
    });
}

File File::create(const std::filesystem::path& path) {
    start_library();
    // The 1.8 format is the oldest with checksums on its metadata, and every reader since 2008 knows it.
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    H5Pset_sieve_buf_size(access, 0);  // a buffered write would fail only on closing, unseen
    return File(writing(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, in_creation_order(H5P_FILE_CREATE), access)));
}

File File::open(const std::filesystem::path& path) {
    start_library();
    return File(reading(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT)));
}

void File::flush() const { writing(H5Fflush(id(), H5F_SCOPE_GLOBAL)); }

}  // namespace qchan::hdf5
