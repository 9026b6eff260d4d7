#include "qchan/array.hpp"

#include <algorithm>

#include "internal/fail.hpp"
#include "internal/files.hpp"
#include "internal/quantities.hpp"
#include "internal/readers.hpp"
#include "internal/text.hpp"
#include "io/array_formats.hpp"
#include "qchan/limits.hpp"
#include "qchan/matrix.hpp"

namespace qchan {
namespace {

Complex entry_of(const Array& array, std::size_t index) {
    return {array.real[index], array.imaginary.empty() ? 0 : array.imaginary[index]};
}

std::string index_text(const Array& array, std::size_t index) {
    std::vector<std::size_t> indices(array.shape.size());
    for (std::size_t axis = indices.size(); axis-- > 0; index /= array.shape[axis]) {
        indices[axis] = index % array.shape[axis];
    }
    return fmt::format("[{}]", fmt::join(indices, ", "));
}

Array admit(Array array) {
    if (array.real.empty()) {
        fail("the array is empty");
    }
    for (std::size_t i = 0; i < array.real.size(); ++i) {
        const Complex entry = entry_of(array, i);
        if (!std::isfinite(entry.real()) || !std::isfinite(entry.imag())) {
            fail("entry {} is {}, but must be finite", index_text(array, i),
                 std::isfinite(entry.real()) ? entry.imag() : entry.real());
        }
    }
    return array;
}

void append_entries(const Node& node, std::size_t axis, Array& array) {
    if (axis == array.shape.size()) {
        const auto entry =
            node.is_text() ? parse_complex(node.text()) : std::optional<Complex>(node.number());
        if (!entry) {
            node.fail_expected("a number, or a complex one such as \"0.5-0.5j\"");
        }
        array.real.push_back(entry->real());
        array.imaginary.push_back(entry->imag());
        return;
    }
    if (node.list().size() != array.shape[axis]) {
        fail("the array is ragged: a list has {} entries where the first has {}", node.list().size(),
             array.shape[axis]);
    }
    for (const Node& item : node.list()) {
        append_entries(item, axis + 1, array);
    }
}

void require_one_axis(const Array& array) {
    if (std::ranges::count_if(array.shape, [](std::size_t extent) { return extent > 1; }) > 1) {
        fail("expected a list of numbers, but the array has shape {}", array.shape_text());
    }
}

Matrix matrix_at(const Array& array, std::size_t position) {
    Matrix matrix(array.shape[array.shape.size() - 2], array.shape.back());
    std::size_t index = position * matrix.n_elem;
    for (std::size_t row = 0; row < matrix.n_rows; ++row) {
        for (std::size_t column = 0; column < matrix.n_cols; ++column) {
            matrix.at(row, column) = entry_of(array, index++);
        }
    }
    return matrix;
}

}  // namespace

std::string Array::shape_text() const {
    return fmt::format("({}{})", fmt::join(shape, ", "), shape.size() == 1 ? "," : "");
}

std::vector<double> Array::to_reals() const {
    require_one_axis(*this);
    const auto complex = std::ranges::find_if(imaginary, [](double part) { return part != 0; });
    if (complex != imaginary.end()) {
        fail("entry {} has the imaginary part {}, but must be real", complex - imaginary.begin(), *complex);
    }
    return real;
}

Vector Array::to_vector() const {
    require_one_axis(*this);
    Vector vector(real.size());
    for (std::size_t i = 0; i < real.size(); ++i) {
        vector[i] = entry_of(*this, i);
    }
    return vector;
}

Matrix Array::to_matrix() const {
    if (shape.size() != 2) {
        fail("expected a matrix, but the array has shape {}", shape_text());
    }
    return matrix_at(*this, 0);
}

std::vector<Matrix> Array::to_matrices() const {
    if (shape.size() != 2 && shape.size() != 3) {
        fail("expected shape (count, rows, columns), but the array has shape {}", shape_text());
    }
    std::vector<Matrix> matrices(shape.size() == 3 ? shape.front() : 1);
    for (std::size_t i = 0; i < matrices.size(); ++i) {
        matrices[i] = matrix_at(*this, i);
    }
    return matrices;
}

Array array_from_node(const Node& node) {
    Array array;
    for (const Node::List* list = &node.list(); list != nullptr;) {
        array.shape.push_back(list->size());
        list = !list->empty() && list->front().is_list() ? &list->front().list() : nullptr;
    }
    append_entries(node, 0, array);
    return admit(std::move(array));
}

std::size_t admit_shape(const std::vector<std::size_t>& shape) {
    Wide entries = 1;
    for (const std::size_t extent : shape) {
        entries *= static_cast<Wide>(extent);
    }
    if (entries > limits::array_entries) {
        fail("the array has {:.3g} entries, over the limit of {}", entries, limits::array_entries);
    }
    return static_cast<std::size_t>(entries);
}

void from_column_major(Array& array) {
    for (std::vector<double>* part : {&array.real, &array.imaginary}) {
        std::vector<double> reordered(part->size());
        for (std::size_t i = 0; i < reordered.size(); ++i) {
            std::size_t stored = 0;
            for (std::size_t rest = i, axis = array.shape.size(); axis-- > 0; rest /= array.shape[axis]) {
                stored = stored * array.shape[axis] + rest % array.shape[axis];
            }
            reordered[i] = (*part)[stored];
        }
        *part = std::move(reordered);
    }
}

std::string choose_array(const std::vector<std::string>& names, const std::string& key) {
    std::string path = key.substr(key.starts_with('/') ? 1 : 0);
    if (names.empty()) {
        fail("the file holds no array of numbers");
    }
    if (key.empty() && names.size() > 1) {
        fail("the file holds several arrays, so give one as key: {}", printable(short_list(names)));
    }
    if (!key.empty() && std::ranges::count(names, path) == 0) {
        fail("the file has no array {}{}", excerpt(key), suggest(key, names));
    }
    return key.empty() ? names.front() : path;
}

Array array_from_bytes(std::string_view bytes, const ArrayFileOptions& options) {
    if (bytes.starts_with("MATLAB 5.0")) {
        return admit(parse_mat(bytes, options.key));
    }
    if (!bytes.starts_with(npy_magic)) {
        fail("this is neither a NumPy .npy file nor a MATLAB .mat file up to version 7");
    }
    if (!options.key.empty()) {
        fail("key = {} picks one of several arrays, but this file holds just one", excerpt(options.key));
    }
    return admit(parse_npy(bytes));
}

Array read_array(const std::filesystem::path& file, const ArrayFileOptions& options) {
    const std::string bytes = read_file(file);
    return at_place(file.string(), [&] { return array_from_bytes(bytes, options); });
}

}  // namespace qchan
