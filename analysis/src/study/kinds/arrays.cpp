#include "qchan/families.hpp"
#include "qchan/matrix.hpp"
#include "study/kinds/kinds.hpp"

namespace qchan {
namespace {

std::vector<Key> map_keys(std::string_view what) {
    return array_keys(what) +
           std::vector{
               Key{"dims", KeyType::structure, "[d_in, d_out], where the shape does not tell"}.optional(),
               qubit_order_key(),
               number_key("tolerance", "how far it may be from completely positive and trace preserving")
                   .within(non_negative)
                   .by_default("1e-6")};
}

ArrayOptions given_options(const Arguments& given) {
    ArrayOptions options{.qubit_order = given_qubit_order(given), .tolerance = given.number("tolerance")};
    if (given.has("dims")) {
        const std::vector<std::size_t> dims = given.convert("dims", to_counts);
        if (dims.size() != 2) {
            fail("dims must be [d_in, d_out], but has {} entries", dims.size());
        }
        options.dims = {dims[0], dims[1]};
    }
    return options;
}

Channel build_unitary(const Arguments& given) {
    if (given.one_of({"gate", "data", "file"}) != "gate") {
        return unitary(given_array(given).to_matrix(), given_options(given));
    }
    return unitary(unitary(given.text("gate")).kraus().front(), given_options(given));
}

}  // namespace

std::vector<Kind> array_kinds() {
    Key gate = choice_key("gate", gate_names(), "in place of an array; qubit 0 controls");
    gate.fallback = {};
    return {
        {"unitary", "U ρ U†", std::vector{gate} + map_keys("U, as a list of rows"), build_unitary},
        {"kraus", "Σ K ρ K†", map_keys("the operators, of shape (r, d_out, d_in)"),
         [](const Arguments& given) {
             return Channel::from_kraus(given_array(given).to_matrices(), given_options(given));
         }},
        {"choi", "from Σ |i⟩⟨j| ⊗ N(|i⟩⟨j|): input first, trace d_in",
         map_keys("the matrix, as a list of rows"),
         [](const Arguments& given) {
             return Channel::from_choi(given_array(given).to_matrix(), given_options(given));
         }},
        {"choi_state", "from the Choi matrix over d_in: trace 1", map_keys("the matrix, as a list of rows"),
         [](const Arguments& given) {
             return Channel::from_choi_state(given_array(given).to_matrix(), given_options(given));
         }},
    };
}

}  // namespace qchan
