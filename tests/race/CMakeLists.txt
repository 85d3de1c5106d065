# A project of its own, so that scripts/race needs neither the tests nor the command.
cmake_minimum_required(VERSION 3.21)
project(smith_race LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
add_compile_options(-fsanitize=thread -gline-tables-only)
add_link_options(-fsanitize=thread)
add_subdirectory(../.. library EXCLUDE_FROM_ALL)

# One unity file for each folder.
set_target_properties(smith_internal PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
get_target_property(sources smith_internal SOURCES)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  set_source_files_properties(${source} TARGET_DIRECTORY smith_internal PROPERTIES UNITY_GROUP ${folder})
endforeach()

add_executable(callers callers.cpp)
target_link_libraries(callers PRIVATE smith_internal)
