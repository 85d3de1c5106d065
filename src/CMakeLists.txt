# smith_internal holds every symbol, for the command, the tests and the benchmarks.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(smith_internal STATIC ${sources})
target_include_directories(smith_internal PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(smith_internal PUBLIC smith_dependencies)
target_compile_options(smith_internal PRIVATE -fno-fast-math -fno-math-errno -fno-trapping-math -fno-semantic-interposition)

# Each kernel table is compiled for its own instruction set and chosen at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2 -mavx2 -mfma)
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512)
  set(avx512_vnni ${avx512} -mavx512vnni)
  foreach(set IN ITEMS avx2 avx512 avx512_vnni)
    set_source_files_properties(kernels/${set}.cpp PROPERTIES COMPILE_OPTIONS "${${set}}" SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
endif()
