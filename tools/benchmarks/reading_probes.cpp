#include <numeric>

#include "probes.hpp"
#include "qchan/array.hpp"
#include "qchan/pauli_input.hpp"

namespace qchan::probes {
namespace {

/// `sum_of_file` returns the sum of the numbers that it read.
template <class Read>
Figures time_reading(Read sum_of_file) {
    const double bytes_before = peak_bytes();
    Figures figures;
    figures["seconds"] = seconds_for([&] { figures["sum"] = sum_of_file(); });
    figures["bytes"] = peak_bytes() - bytes_before;
    return figures;
}

}  // namespace

Figures read_terms(const Words& words) {
    return time_reading([&] {
        const PauliSum sum = read_pauli_sum(words.at(0));
        return std::accumulate(
            sum.terms().begin(), sum.terms().end(), 0.0,
            [](double total, const PauliTerm& term) { return total + term.coefficient.real(); });
    });
}

Figures read_matrix(const Words& words) {
    return time_reading([&] {
        const Array array = read_array(words.at(0));
        return std::reduce(array.real.begin(), array.real.end());
    });
}

}  // namespace qchan::probes
