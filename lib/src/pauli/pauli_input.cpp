#include "qchan/pauli_input.hpp"

#include "internal/fail.hpp"
#include "internal/files.hpp"
#include "internal/quantities.hpp"
#include "internal/readers.hpp"
#include "internal/text.hpp"
#include "pauli/pauli_text.hpp"

namespace qchan {
namespace {

PauliSum sum_of(std::vector<PauliTerm> terms, const PauliInputOptions& options) {
    if (terms.empty()) {
        fail("there are no Pauli terms");
    }
    return PauliSum(std::move(terms), options.qubits);
}

Complex coefficient_of(const Node& node) {
    if (node.is_number()) {
        return node.number();
    }
    if (node.is_list() && node.list().size() == 2) {
        return {node.list()[0].number(), node.list()[1].number()};
    }
    const std::optional<Complex> value = node.is_text() ? parse_complex(node.text()) : std::nullopt;
    if (!value) {
        node.fail_expected("a number or [re, im]");
    }
    return *value;
}

/// OpenFermion's text may also start with a bracket, but never with two.
bool looks_like_json(std::string_view text) {
    text = trim(text);
    return starts_as_json(text, '{') || (text.starts_with('[') && trim(text.substr(1)).starts_with('['));
}

}  // namespace

PauliSum pauli_sum_from_node(const Node& node, const PauliInputOptions& options) {
    LabelReader read_label(options.qubit_order);
    std::vector<PauliTerm> terms;
    const auto add = [&](const std::string& label, const Node& coefficient) {
        std::vector<PauliFactor> factors = read_label(trim(label));
        terms.push_back({at_place(label, [&] { return coefficient_of(coefficient); }), std::move(factors)});
    };
    if (node.is_list()) {
        for (const Node& pair : node.list()) {
            if (!pair.is_list() || pair.list().size() != 2) {
                pair.fail_expected("[label, coefficient]");
            }
            const std::size_t label = pair.list()[0].is_text() ? 0 : 1;
            add(pair.list()[label].text(), pair.list()[1 - label]);
        }
    } else {
        for (const auto& [label, coefficient] : node.table()) {
            add(label, coefficient);
        }
    }
    return sum_of(std::move(terms), options);
}

PauliSum pauli_sum_from_bytes(std::string_view bytes, const PauliInputOptions& options) {
    const std::string text = decode_text(bytes);
    if (!looks_like_json(text)) {
        if (!options.key.empty()) {
            fail("key = {} picks a part of a JSON file, but this is plain text", excerpt(options.key));
        }
        return sum_of(parse_pauli_terms(text, options.qubit_order, TextOrigin::file), options);
    }
    const Node root = parse_json(text);
    const bool has_default = options.key.empty() && root.find("hamiltonian") != nullptr;
    return pauli_sum_from_node(root.descend(has_default ? "hamiltonian" : options.key), options);
}

PauliSum parse_pauli_sum(std::string_view expression, const PauliInputOptions& options) {
    return sum_of(parse_pauli_terms(expression, options.qubit_order, TextOrigin::expression), options);
}

PauliSum read_pauli_sum(const std::filesystem::path& file, const PauliInputOptions& options) {
    const std::string bytes = read_file(file);
    return at_place(file.string(), [&] { return pauli_sum_from_bytes(bytes, options); });
}

}  // namespace qchan
