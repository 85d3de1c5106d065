# Defines smith_dependencies: GMP, FLINT, CBLAS, OpenMP, zlib and Expat.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)

# Homebrew keeps OpenBLAS and libomp out of its prefix, and Apple's Clang does not look for libomp by itself.
if(APPLE)
  find_program(SMITH_BREW brew PATHS /opt/homebrew/bin /usr/local/bin)
  if(SMITH_BREW)
    execute_process(COMMAND ${SMITH_BREW} --prefix OUTPUT_VARIABLE brew OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND CMAKE_PREFIX_PATH ${brew}/opt/openblas ${brew}/opt/libomp ${brew})
  endif()
  set(CMAKE_FIND_FRAMEWORK LAST)  # Accelerate has a cblas.h too
endif()

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)

find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_path(FLINT_INCLUDE_DIR flint/fmpz.h REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)

# The library shares BLAS calls among its own threads. OpenBLAS's OpenMP build notices that by itself.
find_library(CBLAS_LIBRARY NAMES openblaso openblas cblas blas
  PATH_SUFFIXES openblas-openmp openblas-pthread openblas-serial REQUIRED)

# The header must be that library's own. Debian names their folders alike; others keep both under one prefix.
cmake_path(GET CBLAS_LIBRARY PARENT_PATH blas_folder)
cmake_path(GET blas_folder FILENAME blas_suffixes)
if(CBLAS_LIBRARY MATCHES "openblas[^/]*$")
  list(APPEND blas_suffixes openblas)
endif()
if(EXISTS ${blas_folder}/../include)
  cmake_path(REPLACE_FILENAME blas_folder include OUTPUT_VARIABLE blas_hint)
endif()
find_path(CBLAS_INCLUDE_DIR cblas.h HINTS ${blas_hint} PATH_SUFFIXES ${blas_suffixes} REQUIRED)

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_INCLUDES ${CBLAS_INCLUDE_DIR})
set(CMAKE_REQUIRED_LIBRARIES ${CBLAS_LIBRARY})
check_cxx_source_compiles("
  #include <cblas.h>
  int main() {
      cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, 0, 0, 0, 1, nullptr, 1, nullptr, 1, 1, nullptr, 1);
  #ifdef OPENBLAS_THREAD
      return openblas_get_parallel();
  #endif
  }" SMITH_CBLAS_LINKS)
cmake_pop_check_state()
if(NOT SMITH_CBLAS_LINKS)
  unset(SMITH_CBLAS_LINKS CACHE)
  message(FATAL_ERROR "${CBLAS_INCLUDE_DIR}/cblas.h does not link with ${CBLAS_LIBRARY}. "
    "Set CBLAS_INCLUDE_DIR and CBLAS_LIBRARY to the header's folder and the library of one BLAS.")
endif()

add_library(smith_dependencies INTERFACE)
# CBLAS comes first, as the other folders may hold another cblas.h.
target_include_directories(smith_dependencies SYSTEM INTERFACE
  ${CBLAS_INCLUDE_DIR} ${FLINT_INCLUDE_DIR} ${GMP_INCLUDE_DIR})
target_link_libraries(smith_dependencies INTERFACE
  ${FLINT_LIBRARY} ${GMP_LIBRARY} ${CBLAS_LIBRARY} OpenMP::OpenMP_CXX Threads::Threads
  ZLIB::ZLIB EXPAT::EXPAT ${CMAKE_DL_LIBS})
