#include "qchan/compose.hpp"
#include "study/kinds/kinds.hpp"

namespace qchan {

std::vector<Kind> composed_kinds() {
    const auto parts = [](std::string_view help) { return Key{"of", KeyType::names, help}; };
    return {
        {"tensor",
         "channels side by side",
         {parts("the factors, the first leftmost")},
         [](const Arguments& given) { return tensor(given.channels("of")); }},
        {"power",
         "copies of one channel side by side",
         {name_key("of", Section::channels, "the factor"), count_key("copies", "how many")},
         [](const Arguments& given) { return power(given.channel("of"), given.count("copies")); }},
        {"sequence",
         "one channel after another",
         {parts("the steps, the first acting first")},
         [](const Arguments& given) { return sequence(given.channels("of")); }},
        {"mix",
         "one of several channels, at random",
         {parts("the channels"), {"weights", KeyType::structure, "a list of their probabilities"}},
         [](const Arguments& given) {
             return mix(given.channels("of"), given.convert("weights", to_numbers));
         }},
    };
}

}  // namespace qchan
