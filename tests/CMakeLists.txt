find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(smith_test_support STATIC ${support_sources} ${PROJECT_SOURCE_DIR}/bench/rehearsal.cpp)
target_include_directories(smith_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
target_link_libraries(smith_test_support PUBLIC smith_internal GTest::gtest_main)
target_compile_definitions(smith_test_support PUBLIC SMITH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  SMITH_IS_EMULATED=$<BOOL:${CMAKE_CROSSCOMPILING}>)
# Wide vectors pass between the functions of one file alone.
target_compile_options(smith_test_support PRIVATE -Wno-psabi)
# Tests spend their time in the library, so optimising them only slows the build.
target_compile_options(smith_test_support PUBLIC -O0)

# One program for each folder of src/, named test_<folder>.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE smith_test_support)
    add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1)
  endif()
endforeach()

if(TARGET smith AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(cli)
  if(TARGET smith-mpi)
    add_subdirectory(mpi)
  endif()
endif()
