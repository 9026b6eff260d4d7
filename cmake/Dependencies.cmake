find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(Iconv REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

set(BLA_VENDOR OpenBLAS)
find_package(LAPACK REQUIRED)
find_path(QCHAN_LAPACK_INCLUDE_DIR lapack.h PATH_SUFFIXES openblas REQUIRED)

# Armadillo calls OpenBLAS directly: its wrapper library would load ARPACK and SuperLU at every start.
find_path(QCHAN_ARMADILLO_INCLUDE_DIR armadillo REQUIRED)
add_library(qchan_armadillo INTERFACE)
target_include_directories(qchan_armadillo SYSTEM INTERFACE ${QCHAN_ARMADILLO_INCLUDE_DIR})
target_compile_definitions(qchan_armadillo INTERFACE ARMA_DONT_USE_WRAPPER ARMA_DONT_USE_OPENMP)
target_link_libraries(qchan_armadillo INTERFACE LAPACK::LAPACK)
