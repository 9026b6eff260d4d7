#include "pauli/pauli_text.hpp"

#include <algorithm>
#include <charconv>

#include "internal/fail.hpp"
#include "internal/quantities.hpp"
#include "internal/text.hpp"

namespace qchan {
namespace {

constexpr std::string_view any_pauli_letter = "IXYZixyz";

/// Reads a line at a time. A term is signs, a coefficient and an operator, and never spans lines,
/// but a sign at the end of a line belongs to the next term, as OpenFermion writes it.
class TermParser {
public:
    TermParser(QubitOrder order, TextOrigin origin) : read_label_(order), origin_(origin) {}

    void read_line(std::string_view line) {
        rest_ = line.substr(0, line.find('#'));
        for (take_signs(); !rest_.empty(); take_signs()) {
            read_term();
            if (!rest_.empty() && rest_.front() != '+' && rest_.front() != '-') {
                fail("expected a Pauli factor, + or -, but found {}", excerpt(rest_));
            }
        }
    }

    std::vector<PauliTerm> finish() {
        if (sign_) {
            fail("the terms end with a sign, so the last one is missing");
        }
        return std::move(terms_);
    }

private:
    bool take(char wanted) {
        rest_ = trim(rest_);
        const bool found = rest_.starts_with(wanted);
        rest_ = trim(rest_.substr(found ? 1 : 0));
        return found;
    }

    void take_signs() {
        for (bool plus = take('+'); plus || take('-'); plus = take('+')) {
            sign_ = sign_.value_or(1) * (plus ? 1 : -1);
        }
    }

    std::optional<Complex> take_coefficient() {
        if (rest_.starts_with('(')) {
            const std::size_t close = rest_.find(')');
            const auto value =
                parse_complex(rest_.substr(0, close == std::string_view::npos ? close : close + 1));
            if (!value) {
                fail("{} does not start with a number", excerpt(rest_));
            }
            rest_.remove_prefix(close + 1);
            return value;
        }
        if (!is_digit(rest_.front()) && rest_.front() != '.') {
            return std::nullopt;
        }
        const std::optional<double> value = take_real(rest_);
        if (!value) {
            fail("{} does not start with a finite number", excerpt(rest_));
        }
        return take('j') ? Complex(0, *value) : Complex(*value);
    }

    /// "X0 Y1", or one label. Nothing if neither is there.
    std::optional<std::vector<PauliFactor>> take_factors() {
        std::vector<PauliFactor> factors;
        while (rest_.size() > 1 && any_pauli_letter.find(rest_[0]) != std::string_view::npos &&
               is_digit(rest_[1])) {
            PauliFactor factor = pauli_factors(rest_.substr(0, 1)).front();
            const auto [end, error] =
                std::from_chars(rest_.data() + 1, rest_.data() + rest_.size(), factor.qubit);
            if (error != std::errc{}) {
                fail("the qubit number in {} is too large", excerpt(rest_));
            }
            factors.push_back(factor);
            rest_.remove_prefix(end - rest_.data());
            take('*');
        }
        if (!factors.empty()) {
            return factors;
        }
        const std::string_view label = rest_.substr(0, rest_.find_first_not_of(any_pauli_letter));
        rest_ = trim(rest_.substr(label.size()));
        return label.empty() ? std::nullopt : std::optional(read_label_(label));
    }

    void read_term() {
        const std::string_view start = rest_;
        const std::optional<Complex> coefficient = take_coefficient();
        take('*');
        const bool bracketed = take('[');
        std::optional<std::vector<PauliFactor>> factors = take_factors();
        if (bracketed && !take(']')) {
            fail("expected Pauli factors and a closing ] in {}", excerpt(start));
        }
        if (!bracketed && !factors && !coefficient) {
            fail("expected a term such as 0.5 X0 Z1, but found {}", excerpt(start));
        }
        if (origin_ == TextOrigin::file && !bracketed && !factors && rest_.empty()) {
            fail("the number {} has no Pauli factors: write a constant term with I0 or [] after it",
                 excerpt(start));
        }
        terms_.push_back(
            {sign_.value_or(1) * coefficient.value_or(1), factors.value_or(std::vector<PauliFactor>{})});
        sign_.reset();
    }

    LabelReader read_label_;
    TextOrigin origin_;
    std::string_view rest_;
    std::optional<double> sign_;
    std::vector<PauliTerm> terms_;
};

}  // namespace

std::vector<PauliFactor> LabelReader::operator()(std::string_view label) {
    if (label.empty()) {
        fail("a label is empty");
    }
    if (length_ != 0 && label.size() != length_) {
        fail("the label {} has {} letters, but earlier ones have {}", excerpt(label), label.size(), length_);
    }
    length_ = label.size();
    return pauli_factors(label, order_);
}

std::vector<PauliTerm> parse_pauli_terms(std::string_view text, QubitOrder order, TextOrigin origin) {
    const std::string plain = plain_punctuation(std::string(text));
    const bool number_lines = origin == TextOrigin::file || trim(plain).find('\n') != std::string_view::npos;
    TermParser parser(order, origin);
    std::size_t start = 0;
    for (std::size_t number = 1; start < plain.size(); ++number) {
        const std::size_t end = std::min(plain.find('\n', start), plain.size());
        const std::string_view line = trim(std::string_view(plain).substr(start, end - start));
        start = end + 1;
        try {
            parser.read_line(line == "QubitOperator:" ? "" : line);
        } catch (const Error& error) {
            fail("{}{}", number_lines ? fmt::format("line {}: ", number) : "", error.what());
        }
    }
    return parser.finish();
}

}  // namespace qchan
