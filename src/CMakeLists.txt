# The sources are compiled once, into smith_objects, for both libraries.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
if(SKBUILD)  # of the C API, a wheel needs the version alone
  list(FILTER sources EXCLUDE REGEX "^capi/")
  list(APPEND sources capi/version.cpp)
endif()
add_library(smith_objects OBJECT ${sources})
target_include_directories(smith_objects PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(smith_objects PUBLIC smith_dependencies)
target_compile_definitions(smith_objects PUBLIC $<$<BOOL:${SMITH_BUILD_TESTS}>:SMITH_ASSERTIONS>)
target_compile_options(smith_objects PRIVATE
  -fno-fast-math -fno-math-errno -fno-trapping-math -fno-semantic-interposition
  $<$<CONFIG:>:-O3>)  # a project that fetches this one may have no build type
set_property(SOURCE capi/version.cpp PROPERTY COMPILE_DEFINITIONS SMITH_VERSION="${PROJECT_VERSION}")

# A unity build joins the files of each folder but those with options of their own. Each unit costs seconds
# for its headers alone, so the folders of each of these patterns share one.
set(shared_units "system|base|runtime.*" "plan|invariants" "lattice|zmod" "logged|drivers"
  "io|io/source|io/matrix|io/write" "operations|capi")
set_target_properties(smith_objects PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  if(NOT folder STREQUAL backend/kernels AND NOT source STREQUAL capi/version.cpp)
    foreach(pattern IN LISTS shared_units)
      if(folder MATCHES "^(${pattern})$")
        string(REGEX MATCH "^[a-z]+" folder "${pattern}")
      endif()
    endforeach()
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${folder})
  else()
    set_property(SOURCE ${source} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
  endif()
endforeach()

# Each unit would spend over a second on these. Other builds go without, so that a missing #include shows.
if(SKBUILD)
  target_precompile_headers(smith_objects PRIVATE <algorithm> <array> <atomic> <chrono> <cmath> <functional> <memory>
    <numeric> <optional> <span> <stdexcept> <string> <variant> <vector>)
endif()

# Each kernel table is compiled for its own instruction set and chosen at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2 -mavx2 -mfma)
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512)
  set(avx512_vnni ${avx512} -mavx512vnni)
  set(avx512_ifma ${avx512} -mavx512ifma)
  foreach(set IN ITEMS avx2 avx512 avx512_vnni avx512_ifma)
    set_source_files_properties(backend/kernels/${set}.cpp PROPERTIES COMPILE_OPTIONS "${${set}}")
  endforeach()
endif()

# smith_internal holds every symbol, for the command, the Python extension, the tests and the benchmarks.
add_library(smith_internal STATIC EXCLUDE_FROM_ALL)
target_link_libraries(smith_internal PUBLIC smith_objects)

# The number in the shared library's name. The first change to a public C++ layout after a release raises it.
set(abi_version 2)
set(abi_version ${abi_version} PARENT_SCOPE)

function(smith_add_shared_library target number exports)
  add_library(${target} SHARED)
  target_link_libraries(${target} PRIVATE smith_objects)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME smith SOVERSION ${number} VERSION ${number}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH})
  if(APPLE)
    target_link_options(${target} PRIVATE LINKER:-exported_symbols_list,${PROJECT_SOURCE_DIR}/cmake/${exports}.macos)
  else()
    target_link_options(${target} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/${exports}.map)
  endif()
endfunction()

# smith::smith is libsmith, which exports the public API alone.
smith_add_shared_library(smith_shared ${abi_version} exports)
add_library(smith::smith ALIAS smith_shared)
target_include_directories(smith_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(smith_shared INTERFACE cxx_std_20)
set_target_properties(smith_shared PROPERTIES EXPORT_NAME smith)

# Under each earlier number the same code exports the C API alone. C programs keep running, and the loader refuses
# a C++ program that expects other layouts. A stub that loads the current library would let that program through.
if(SMITH_INSTALL)
  math(EXPR last_number "${abi_version} - 1")
  foreach(number RANGE ${last_number})
    smith_add_shared_library(smith_c_${number} ${number} exports_c)
    set_target_properties(smith_c_${number} PROPERTIES LIBRARY_OUTPUT_DIRECTORY c_${number})
    add_dependencies(smith_shared smith_c_${number})
    set_property(GLOBAL APPEND PROPERTY SMITH_EARLIER_LIBRARIES smith_c_${number})
  endforeach()
endif()
