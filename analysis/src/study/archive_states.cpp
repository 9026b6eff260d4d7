#include "study/archive_states.hpp"

#include "internal/sizes.hpp"
#include "internal/text.hpp"
#include "qchan/matrix.hpp"

namespace qchan {
namespace {

constexpr hdf5::Type real_entries{hdf5::Type::Kind::real};
constexpr hdf5::Type complex_entries{hdf5::Type::Kind::complex};

/// A column of the matrix becomes a row of the dataset.
void write_columns(const hdf5::Group& parent, std::string_view name, const Matrix& matrix) {
    parent.write_array(name, complex_entries, {matrix.n_cols, matrix.n_rows}, matrix.memptr());
}

Matrix read_columns(const hdf5::Dataset& dataset) {
    const std::vector<std::size_t> shape = dataset.shape();
    if (shape.size() != 2) {
        fail("a stored state has an array with {} axes where 2 are expected", shape.size());
    }
    Matrix matrix(shape[1], shape[0]);
    dataset.read(complex_entries, matrix.memptr(), 0, shape[0]);
    return matrix;
}

void write_reals(const hdf5::Group& parent, std::string_view name, const std::vector<double>& values) {
    parent.write_array(name, real_entries, {values.size()}, values.data());
}

std::vector<double> read_reals(const hdf5::Group& parent, std::string_view name) {
    const hdf5::Dataset dataset = parent.dataset(name);
    if (dataset.shape().size() != 1) {
        fail("{} of a stored state is not a list", name);
    }
    std::vector<double> values(dataset.shape().front());
    dataset.read(real_entries, values.data(), 0, values.size());
    return values;
}

/// As [mantissa, exponent of 2], for a double lacks the range.
void write_wide(const hdf5::Group& parent, std::string_view name, Wide value) {
    int exponent = 0;
    const auto mantissa = static_cast<double>(std::frexp(value, &exponent));
    write_reals(parent, name, {mantissa, static_cast<double>(exponent)});
}

Wide read_wide(const hdf5::Group& parent, std::string_view name) {
    const std::vector<double> parts = read_reals(parent, name);
    if (parts.size() != 2) {
        fail("{} of a stored state is not a mantissa and an exponent", name);
    }
    return parts[0] * std::exp2(Wide{parts[1]});
}

void write_product(const hdf5::Group& group, const ProductState& product) {
    write_wide(group, "scale", product.scale);
    write_wide(group, "threshold", product.threshold);
    write_wide(group, "background", product.background);
    const hdf5::Group factors = group.create_group("factors");
    for (std::size_t i = 0; i < product.factors.size(); ++i) {
        const ProductState::Factor& factor = product.factors[i];
        const hdf5::Group stored = factors.create_group(std::to_string(i));
        stored.set_integer("copies", static_cast<std::int64_t>(factor.copies));
        stored.set_integer("reference_dim", static_cast<std::int64_t>(factor.reference_dim));
        write_reals(stored, "values", factor.values);
        write_columns(stored, "vectors", *factor.vectors);
    }
}

ProductState read_product(const hdf5::Group& group) {
    ProductState product{
        {}, read_wide(group, "scale"), read_wide(group, "threshold"), read_wide(group, "background")};
    const hdf5::Group factors = group.group("factors");
    for (const std::string& name : factors.names()) {
        const hdf5::Group stored = factors.group(name);
        product.factors.push_back({read_reals(stored, "values"),
                                   std::make_shared<Matrix>(read_columns(stored.dataset("vectors"))),
                                   static_cast<std::size_t>(stored.integer("copies")),
                                   static_cast<std::size_t>(stored.integer("reference_dim"))});
    }
    return product;
}

}  // namespace

void write_state(const hdf5::Group& parent, const std::string& name, const MixedState& state) {
    if (state.dimension() <= limits::dense_dimension) {
        Matrix dense = state.matrix();
        arma::inplace_strans(dense);
        write_columns(parent, name, dense);
        return;
    }
    const hdf5::Group group = parent.create_group(name);
    group.set_text("form", state.product() != nullptr ? "product" : "vectors");
    if (state.product() != nullptr) {
        write_product(group, *state.product());
    } else {
        write_columns(group, "vectors", state.vectors());
        write_reals(group, "weights", state.weights());
        write_wide(group, "background", state.background());
    }
}

Matrix read_dense_state(const hdf5::Dataset& dataset) {
    for (const std::size_t extent : dataset.shape()) {
        admit_dense("the state", static_cast<Wide>(extent));
    }
    return read_columns(dataset).st();
}

MixedState read_factored_state(const hdf5::Group& group) {
    const std::string form = group.text("form");
    if (form == "product") {
        return read_product(group);
    }
    if (form != "vectors") {
        fail("a stored state has the unknown form {}", excerpt(form));
    }
    return {read_columns(group.dataset("vectors")), read_reals(group, "weights"),
            static_cast<double>(read_wide(group, "background"))};
}

}  // namespace qchan
