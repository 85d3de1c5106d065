cmake_minimum_required(VERSION 3.21)
project(rule LANGUAGES CXX)

find_package(smith REQUIRED COMPONENTS mpi)
add_executable(rule rule.cpp)
target_link_libraries(rule PRIVATE smith::mpi)
