#pragma once

#include "qchan/numbers.hpp"

// Armadillo is slow to compile, so headers that only name a matrix include this instead.

namespace arma {
template <class Element>
class Mat;
template <class Element>
class Col;
}  // namespace arma

namespace qchan {

using Matrix = arma::Mat<Complex>;
using Vector = arma::Col<Complex>;

}  // namespace qchan
