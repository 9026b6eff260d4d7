#pragma once

#include <string_view>
#include <vector>

#include "qchan/pauli_sum.hpp"

namespace qchan {

/// Turns labels into factors, and insists that they all have one length.
class LabelReader {
public:
    explicit LabelReader(QubitOrder order) : order_(order) {}
    std::vector<PauliFactor> operator()(std::string_view label);

private:
    QubitOrder order_;
    std::size_t length_ = 0;
};

/// In a file, errors name their line, and a number alone is refused: it is as likely a header as a constant.
enum class TextOrigin { expression, file };

std::vector<PauliTerm> parse_pauli_terms(std::string_view text, QubitOrder order, TextOrigin origin);

}  // namespace qchan
