#pragma once

#include <string_view>

#include "qchan/array.hpp"

// One reader for each format. `array_from_bytes` picks among them by content, never by a file's name.

namespace qchan {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

Array parse_npy(std::string_view bytes);
Array parse_mat(std::string_view bytes, const std::string& key);

/// The number of entries. Throws if it is past the limit.
std::size_t admit_shape(const std::vector<std::size_t>& shape);

/// Reorders entries that were stored with the first index fastest.
void from_column_major(Array& array);

/// `key` if it is one of the names; the only name if there is no key. Otherwise throws, listing them.
std::string choose_array(const std::vector<std::string>& names, const std::string& key);

}  // namespace qchan
