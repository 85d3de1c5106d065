# smith_internal holds every symbol, for the command, the tests and the benchmarks.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(smith_internal STATIC ${sources})
target_include_directories(smith_internal PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(smith_internal PUBLIC smith_dependencies)
target_compile_options(smith_internal PRIVATE -fno-math-errno -fno-trapping-math -fno-semantic-interposition)
