add_executable(qchan_probe EXCLUDE_FROM_ALL probe.cpp reading_probes.cpp run_probes.cpp scale_probes.cpp solver_probes.cpp)
qchan_configure(qchan_probe)
target_include_directories(qchan_probe PRIVATE ${PROJECT_SOURCE_DIR}/lib/src)
target_link_libraries(qchan_probe PRIVATE qchan::qchan)
