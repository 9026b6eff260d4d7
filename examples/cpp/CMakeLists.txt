cmake_minimum_required(VERSION 3.25)
project(analysis LANGUAGES CXX)

find_package(qchan REQUIRED)

add_executable(analysis analysis.cpp)
target_link_libraries(analysis PRIVATE qchan::qchan)
