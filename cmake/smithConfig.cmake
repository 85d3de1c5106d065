# find_package(smith) gives smith::smith. With COMPONENTS mpi it also gives smith::mpi, if that was built.
include(${CMAKE_CURRENT_LIST_DIR}/smithTargets.cmake)

if("mpi" IN_LIST smith_FIND_COMPONENTS)
  include(CMakeFindDependencyMacro)
  if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/smithMpiTargets.cmake)
    find_dependency(MPI COMPONENTS CXX)
    include(${CMAKE_CURRENT_LIST_DIR}/smithMpiTargets.cmake)
    set(smith_mpi_FOUND TRUE)
  elseif(smith_FIND_REQUIRED_mpi)
    set(smith_FOUND FALSE)
    set(smith_NOT_FOUND_MESSAGE "smith was built without -DSMITH_BUILD_MPI=ON")
  endif()
endif()
