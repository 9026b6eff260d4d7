#include "internal/readers.hpp"
#include "study/kinds/kinds.hpp"

namespace qchan {

std::vector<Key> array_keys(std::string_view what) {
    return {Key{"data", KeyType::structure, what}.optional(),
            Key{"file", KeyType::file, "the same array in a NumPy .npy file, in place of data"}.optional()};
}

Array given_array(const Arguments& arguments) {
    if (arguments.one_of({"data", "file"}) == "data") {
        return arguments.convert("data", array_from_node);
    }
    return arguments.read("file", array_from_bytes);
}

Key qubit_order_key() {
    return choice_key("qubit_order", {"left_first", "right_first"},
                      "whether qubit 0 is the leftmost factor or letter, or the rightmost as in Qiskit");
}

QubitOrder given_qubit_order(const Arguments& arguments) {
    return arguments.text("qubit_order") == "right_first" ? QubitOrder::right_first : QubitOrder::left_first;
}

std::vector<double> to_numbers(const Node& list) {
    std::vector<double> numbers(list.list().size());
    std::ranges::transform(list.list(), numbers.begin(), &Node::number);
    return numbers;
}

std::vector<std::size_t> to_counts(const Node& list) {
    std::vector<std::size_t> counts(list.list().size());
    std::ranges::transform(list.list(), counts.begin(), &Node::count);
    return counts;
}

}  // namespace qchan
