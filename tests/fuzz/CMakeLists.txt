# A project of its own, which scripts/fuzz builds with Clang: the readers, what they stand on, and the threads.
cmake_minimum_required(VERSION 3.21)
project(smith_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/Dependencies.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/src/io/*.cpp
  ${root}/src/system/*.cpp ${root}/src/base/*.cpp ${root}/src/runtime/*.cpp)
set(threads parallel team)
list(TRANSFORM threads REPLACE ".+" "${root}/src/backend/\\0.cpp")
add_executable(fuzz_readers fuzz_readers.cpp objects.cpp ${sources} ${threads})
set_target_properties(fuzz_readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
target_include_directories(fuzz_readers PRIVATE ${root}/include ${root}/src ${root}/tests)
set(sanitize -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz_readers PRIVATE -Og -gline-tables-only ${sanitize})
target_link_libraries(fuzz_readers PRIVATE smith_dependencies ${sanitize})
