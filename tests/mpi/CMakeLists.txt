add_executable(mpi_library library.cpp)
target_link_libraries(mpi_library PRIVATE smith::mpi GTest::gtest)
target_compile_options(mpi_library PRIVATE -O0)

add_test(NAME mpi COMMAND ${pytest} -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(mpi PROPERTIES ENVIRONMENT "SMITH=$<TARGET_FILE:smith>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
