#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "internal/hdf5.hpp"
#include "qchan/table.hpp"

// What the archive's writer and reader agree on. docs/archive.md is the specification.

namespace qchan {

inline constexpr std::string_view archive_format = "qchan-archive";
inline constexpr std::int64_t archive_format_version = 1;

/// Stands for no value in a column of counts or booleans.
inline constexpr int null_integer = -1;

inline hdf5::Type stored_type(ColumnType type, std::size_t width) {
    using Stored = hdf5::Type::Kind;
    constexpr std::array kinds{Stored::real, Stored::int64, Stored::int8, Stored::text};
    return {kinds.at(static_cast<std::size_t>(type)), width};
}

}  // namespace qchan
