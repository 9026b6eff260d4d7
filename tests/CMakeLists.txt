find_package(Catch2 2.13 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_executable(qchan_tests ${sources})
qchan_configure(qchan_tests)
target_include_directories(qchan_tests PRIVATE . ${PROJECT_SOURCE_DIR}/channels ${PROJECT_SOURCE_DIR}/analysis/src)
target_compile_definitions(qchan_tests PRIVATE QCHAN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(qchan_tests PRIVATE -O0)  # compiling tests costs far more than running them
target_precompile_headers(qchan_tests PRIVATE <armadillo> <catch2/catch.hpp> <filesystem> <fmt/format.h>)
set_source_files_properties(support/main.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(qchan_tests PRIVATE qchan_cli hwy::hwy Catch2::Catch2)

include(Catch)
catch_discover_tests(qchan_tests)

# Archives are read back by h5py, which shares no code with qchan's reader.
function(qchan_has_test_modules result python)
  execute_process(COMMAND ${python} -c "import h5py, pytest" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(QCHAN_TEST_PYTHON python3 VALIDATOR qchan_has_test_modules)
add_test(NAME "h5py reads archives"
  COMMAND ${QCHAN_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
set_tests_properties("h5py reads archives" PROPERTIES ENVIRONMENT QCHAN=$<TARGET_FILE:qchan_command>)
