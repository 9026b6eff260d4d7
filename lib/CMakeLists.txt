find_package(nlohmann_json REQUIRED)
find_path(QCHAN_LAPACK_INCLUDE_DIR lapack.h PATH_SUFFIXES openblas REQUIRED)

# Armadillo calls OpenBLAS directly: its wrapper library would load ARPACK and SuperLU at every start.
find_path(QCHAN_ARMADILLO_INCLUDE_DIR armadillo REQUIRED)
add_library(qchan_armadillo INTERFACE)
target_include_directories(qchan_armadillo SYSTEM INTERFACE ${QCHAN_ARMADILLO_INCLUDE_DIR})
target_compile_definitions(qchan_armadillo INTERFACE ARMA_DONT_USE_WRAPPER ARMA_DONT_USE_OPENMP)
target_link_libraries(qchan_armadillo INTERFACE LAPACK::LAPACK)

qchan_add_layer(qchan_lib
  src/algebra/eigen.cpp
  src/algebra/lapack.cpp
  src/algebra/matrix.cpp
  src/algebra/random.cpp
  src/algebra/states.cpp
  src/arrays/array.cpp
  src/arrays/formats.cpp
  src/arrays/hdf5_arrays.cpp
  src/arrays/mat.cpp
  src/arrays/nested_lists.cpp
  src/arrays/npy.cpp
  src/arrays/npz.cpp
  src/arrays/text_arrays.cpp
  src/arrays/text_rows.cpp
  src/hdf5/dataset_writer.cpp
  src/hdf5/handle.cpp
  src/hdf5/objects.cpp
  src/io/bracketed.cpp
  src/io/decoding.cpp
  src/io/files.cpp
  src/io/json.cpp
  src/io/node.cpp
  src/io/quantities.cpp
  src/io/record_file.cpp
  src/io/text.cpp
  src/io/text_table.cpp
  src/io/toml.cpp
  src/levels/dense_blocks.cpp
  src/levels/extreme_levels.cpp
  src/levels/lanczos.cpp
  src/levels/real_vector.cpp
  src/levels/sector_search.cpp
  src/operators/mixed_state.cpp
  src/operators/observable.cpp
  src/operators/pure_state.cpp
  src/pauli/flip_chains.cpp
  src/pauli/flip_kernel.cpp
  src/pauli/flip_program.cpp
  src/pauli/flip_terms.cpp
  src/pauli/level_bounds.cpp
  src/pauli/local_sum.cpp
  src/pauli/mean_field.cpp
  src/pauli/parity_sectors.cpp
  src/pauli/pauli_basis.cpp
  src/pauli/pauli_sum.cpp
  src/pauli/sparse_sectors.cpp
  src/pauli/spin_chains.cpp
  src/pauli_forms/lines.cpp
  src/pauli_forms/pauli_input.cpp
  src/pauli_forms/python_forms.cpp
  src/pauli_forms/term_list.cpp
  src/pauli_forms/titles.cpp
  src/purity/binned_product.cpp
  src/purity/candidates.cpp
  src/purity/kernel.cpp
  src/purity/one_pass.cpp
  src/purity/overlap.cpp
  src/purity/paper_methods.cpp
  src/purity/product_spectrum.cpp
  src/purity/sample.cpp
  src/purity/spectrum.cpp
  src/resources.cpp
  src/threads.cpp
  src/version.cpp)

target_include_directories(qchan_lib SYSTEM PRIVATE ${QCHAN_LAPACK_INCLUDE_DIR})
target_link_libraries(qchan_lib
  PUBLIC qchan_armadillo
  PRIVATE HDF5::HDF5 Iconv::Iconv OpenSSL::Crypto PkgConfig::QCHAN_FORMATS hwy::hwy hwy::hwy_contrib
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> tomlplusplus::tomlplusplus)
set_source_files_properties(src/version.cpp PROPERTIES
  COMPILE_DEFINITIONS QCHAN_VERSION="${PROJECT_VERSION}" SKIP_PRECOMPILE_HEADERS ON)
# LAPACK's declarations clash with Armadillo's, and a kernel includes itself once for each SIMD target.
set_source_files_properties(src/algebra/lapack.cpp src/pauli/flip_kernel.cpp src/purity/kernel.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
