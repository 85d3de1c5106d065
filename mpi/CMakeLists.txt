# Only MPI's C interface is used. Everything else is the code of the plain build.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

add_library(smith_mpi_objects OBJECT library.cpp transport.cpp)
target_include_directories(smith_mpi_objects PUBLIC include)
target_link_libraries(smith_mpi_objects PUBLIC smith_objects MPI::MPI_CXX)

# smith::mpi is libsmith_mpi, which takes the place of libsmith.
smith_add_shared_library(smith_mpi ${abi_version} exports)
add_library(smith::mpi ALIAS smith_mpi)
target_link_libraries(smith_mpi PRIVATE smith_mpi_objects PUBLIC MPI::MPI_CXX)
target_include_directories(smith_mpi INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include;${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_compile_features(smith_mpi INTERFACE cxx_std_20)
set_target_properties(smith_mpi PROPERTIES OUTPUT_NAME smith_mpi EXPORT_NAME mpi)

if(SMITH_BUILD_CLI)
  add_executable(smith-mpi main.cpp watch.cpp)
  target_link_libraries(smith-mpi PRIVATE smith_mpi_objects smith_command smith_mappings)
  set_target_properties(smith-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} BUILD_WITH_INSTALL_RPATH ON)
endif()
