#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "qchan/error.hpp"
#include "qchan/qubit_order.hpp"
#include "qchan/representation.hpp"
#include "qchan/spectrum.hpp"

namespace qchan {

class Form;
struct Factor;

struct ChannelOptions {
    std::optional<Dims> dims{};  ///< Where the shape does not tell.
    QubitOrder qubit_order = QubitOrder::left_first;
    Convention convention = Convention::qchan;
    double tolerance = 1e-6;  ///< For complete positivity and trace preservation.
    bool validate = true;     ///< False admits any linear map. The analyses still refuse it.
    bool repair = false;      ///< Take the nearest channel instead, and warn how far that is.
    WarningHandler on_warning{};
};

/// The eigenvalues of a Choi-Jamiołkowski state, zeros included.
struct ChoiSpectrum {
    Spectrum spectrum;
    std::string_view method;  ///< "dense", "gram", "product" or "closed_form"
};

/// A linear map from d_in × d_in to d_out × d_out matrices: N(ρ) = Σ K ρ K†.
///
/// Immutable, cheap to copy and thread-safe. It keeps the structure it was built with, and makes other
/// forms on request. A form that would be too large is refused before it is allocated.
class Channel {
public:
    /// From operators of size d_out × d_in.
    static Channel from_kraus(std::vector<Matrix> operators, const ChannelOptions& options = {});

    /// From V = Σ K_k ⊗ |k⟩, with the output factor first. Without `dims`, d_out is d_in.
    static Channel from_stinespring(const Matrix& isometry, const ChannelOptions& options = {});

    /// `Representation` defines these.
    static Channel from_matrix(const Matrix& matrix, Representation representation,
                               const ChannelOptions& options = {});
    static Channel from_choi(const Matrix& matrix, const ChannelOptions& options = {}) {
        return from_matrix(matrix, Representation::choi, options);
    }
    static Channel from_choi_state(const Matrix& matrix, const ChannelOptions& options = {}) {
        return from_matrix(matrix, Representation::choi_state, options);
    }
    static Channel from_superoperator(const Matrix& matrix, const ChannelOptions& options = {}) {
        return from_matrix(matrix, Representation::superoperator, options);
    }
    static Channel from_ptm(const Matrix& matrix, const ChannelOptions& options = {}) {
        return from_matrix(matrix, Representation::ptm, options);
    }
    static Channel from_chi(const Matrix& matrix, const ChannelOptions& options = {}) {
        return from_matrix(matrix, Representation::chi, options);
    }

    /// These throw past 2⁶³. The wide ones hold the dimensions of any product.
    [[nodiscard]] std::size_t dim_in() const;
    [[nodiscard]] std::size_t dim_out() const;
    [[nodiscard]] Wide wide_dim_in() const;
    [[nodiscard]] Wide wide_dim_out() const;

    /// N(matrix). A product is applied factor by factor.
    Matrix operator()(Matrix matrix) const;

    /// N†, with Tr(N†(B) A) = Tr(B N(A)) for Hermitian B. It preserves trace only if N is unital.
    [[nodiscard]] Channel dual() const;

    /// The operators it was built from, or else a minimal set. Throws unless it is completely positive.
    [[nodiscard]] std::vector<Matrix> kraus() const;

    /// As many as the Kraus rank, orthogonal and the strongest first.
    [[nodiscard]] std::vector<Matrix> minimal_kraus() const;

    /// From the operators of `kraus`.
    [[nodiscard]] Matrix stinespring() const;

    [[nodiscard]] Matrix choi(Convention convention = Convention::qchan) const;
    [[nodiscard]] Matrix choi_state(Convention convention = Convention::qchan) const;
    [[nodiscard]] Matrix superoperator(Convention convention = Convention::qchan) const;
    [[nodiscard]] Matrix ptm(Convention convention = Convention::qchan) const;
    [[nodiscard]] Matrix chi(Convention convention = Convention::qchan) const;

    /// Found once, and shared by all copies.
    [[nodiscard]] const ChoiSpectrum& choi_spectrum() const;

    /// How many Kraus operators are at hand without diagonalising anything, if any are.
    [[nodiscard]] std::optional<std::size_t> known_kraus_count() const;

    /// The factors of a tensor product, leftmost first. Any other channel is its own only factor.
    [[nodiscard]] std::vector<Factor> factors() const;

    /// How far the Choi-Jamiołkowski state is from Hermitian and positive: the size of its most negative
    /// eigenvalue or of its largest asymmetry. For a product, that of the worst factor.
    [[nodiscard]] double cp_violation() const;

    /// ‖N†(I) − I‖: the most by which a state's trace changes. For a product, an upper bound from the
    /// factors.
    [[nodiscard]] double tp_violation() const;

    /// That of the array that it came from; for a composed map, the largest of its parts'.
    [[nodiscard]] double tolerance() const;

    [[nodiscard]] bool is_cp(double tolerance = 1e-6) const { return cp_violation() <= tolerance; }
    [[nodiscard]] bool is_tp(double tolerance = 1e-6) const { return tp_violation() <= tolerance; }

    /// Throws, with the size of the violation, unless it is completely positive and trace preserving.
    void require_physical() const;

private:
    friend class Form;
    explicit Channel(std::shared_ptr<const Form> form) : form_(std::move(form)) {}
    std::shared_ptr<const Form> form_;
};

struct Factor {
    Channel channel;
    std::size_t copies = 1;
};

}  // namespace qchan
