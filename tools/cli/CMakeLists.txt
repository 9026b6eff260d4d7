find_package(CLI11 REQUIRED)

add_library(qchan_cli STATIC
  check.cpp
  command_line.cpp
  console.cpp
  list.cpp
  print_data.cpp
  print_table.cpp
  run.cpp
  show.cpp)
qchan_configure(qchan_cli)
target_include_directories(qchan_cli PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(qchan_cli PUBLIC qchan::qchan PRIVATE CLI11::CLI11)

add_executable(qchan_command main.cpp)
qchan_configure(qchan_command)
set_target_properties(qchan_command PROPERTIES OUTPUT_NAME qchan)
target_link_libraries(qchan_command PRIVATE qchan_cli)
