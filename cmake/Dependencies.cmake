# Defines smith_dependencies: GMP, FLINT, CBLAS, OpenMP and zlib.

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_path(FLINT_INCLUDE_DIR flint/fmpz.h REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)

# The library shares BLAS calls among its own threads. OpenBLAS's OpenMP build notices that by itself.
find_path(CBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas-openmp openblas REQUIRED)
find_library(CBLAS_LIBRARY NAMES openblaso openblas cblas blas PATH_SUFFIXES openblas-openmp REQUIRED)

add_library(smith_dependencies INTERFACE)
target_include_directories(smith_dependencies SYSTEM INTERFACE
  ${FLINT_INCLUDE_DIR} ${GMP_INCLUDE_DIR} ${CBLAS_INCLUDE_DIR})
target_link_libraries(smith_dependencies INTERFACE
  ${FLINT_LIBRARY} ${GMP_LIBRARY} ${CBLAS_LIBRARY} OpenMP::OpenMP_CXX Threads::Threads ZLIB::ZLIB ${CMAKE_DL_LIBS})
