#pragma once

#include <cstddef>

// Past these, input is refused before anything large is allocated.

namespace qchan::limits {

/// The side of any dense matrix: 12 qubits.
inline constexpr std::size_t dense_dimension = 4096;

/// The side of a block of a larger operator that may still be diagonalised, and of a noisy target: 13 qubits.
inline constexpr std::size_t sector_dimension = 8192;

/// The Pauli strings, and the entries of diagonals, over which overlapping steps of noise may spread a sum.
inline constexpr std::size_t pauli_parts = std::size_t{1} << 25;
inline constexpr std::size_t noise_table_entries = std::size_t{1} << 27;

/// The entries of all Kraus operators of one channel together.
inline constexpr std::size_t kraus_entries = std::size_t{1} << 26;

/// The qubits of a Pauli sum, a state or a product channel. 4 to this power still fits in `Wide`.
inline constexpr std::size_t qubits = 8000;

/// The distinct levels that `Channel::choi_spectrum` lists for a product. The analyses have no such limit.
inline constexpr std::size_t product_levels = std::size_t{1} << 22;

/// The steps of a composed channel, with every repetition counted.
inline constexpr std::size_t channel_parts = 1'000'000;

/// Lists within lists, or channels defined through channels.
inline constexpr std::size_t nesting = 200;

inline constexpr std::size_t array_entries = std::size_t{1} << 28;
inline constexpr std::size_t file_bytes = std::size_t{1} << 32;

/// The numbers of an array in text, and the values of a JSON file.
inline constexpr std::size_t text_values = std::size_t{1} << 26;

inline constexpr std::size_t catalog_bytes = std::size_t{1} << 24;

/// The name of a channel, observable, state or analysis.
inline constexpr std::size_t name_bytes = 1000;

inline constexpr std::size_t pauli_terms = 20'000'000;

/// The qubits of a device's calibration.
inline constexpr std::size_t device_qubits = 1'000'000;

inline constexpr std::size_t shards = 10'000;

/// The rows of one analysis.
inline constexpr std::size_t rows = 1'000'000'000;

}  // namespace qchan::limits
