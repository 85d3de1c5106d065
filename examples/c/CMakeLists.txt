cmake_minimum_required(VERSION 3.21)
project(words LANGUAGES C)

find_package(smith 0.1 REQUIRED)
add_executable(words words.c)
target_link_libraries(words PRIVATE smith::smith)
