# A project of its own, so that scripts/race needs neither the tests nor the command.
cmake_minimum_required(VERSION 3.21)
project(smith_race LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_UNITY_BUILD ON)
# The run is short, so optimising would cost more than it saves.
set(CMAKE_BUILD_TYPE Debug)
add_compile_options(-fsanitize=thread -gline-tables-only)
add_link_options(-fsanitize=thread)
add_subdirectory(../.. library EXCLUDE_FROM_ALL)

add_executable(callers callers.cpp)
target_link_libraries(callers PRIVATE smith_internal)
