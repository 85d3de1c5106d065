cmake_minimum_required(VERSION 3.21)
project(sandpile LANGUAGES CXX)

include(FetchContent)
# Outside this repository, give GIT_REPOSITORY and GIT_TAG in place of SOURCE_DIR.
FetchContent_Declare(smith SOURCE_DIR ${PROJECT_SOURCE_DIR}/../..)
FetchContent_MakeAvailable(smith)

add_executable(sandpile ../cpp/sandpile.cpp)
target_link_libraries(sandpile PRIVATE smith::smith)
