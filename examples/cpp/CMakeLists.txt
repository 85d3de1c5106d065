cmake_minimum_required(VERSION 3.21)
project(sandpile LANGUAGES CXX)

find_package(smith 0.1 REQUIRED)
add_executable(sandpile sandpile.cpp)
target_link_libraries(sandpile PRIVATE smith::smith)
add_executable(objects objects.cpp)
target_link_libraries(objects PRIVATE smith::smith)
