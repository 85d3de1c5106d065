# smith_command is the whole command but for main(), so that the Python package can hold it too.
find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(main|mappings|late_blas)\\.cpp$")
add_library(smith_command STATIC ${sources})
target_include_directories(smith_command PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(smith_command PUBLIC smith_internal PRIVATE CLI11::CLI11)
target_compile_definitions(smith_command PRIVATE SMITH_COMMAND_VERSION="${PROJECT_VERSION}")
# The time goes into the library, so optimising the command, and CLI11 above all, only slows the build.
target_compile_options(smith_command PRIVATE -O1)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

# For the programs alone: it replaces mmap in the whole process. The sanitizers have their own.
add_library(smith_mappings OBJECT mappings.cpp)
if(NOT SMITH_SANITIZE)
  target_compile_definitions(smith_mappings PRIVATE SMITH_WATCHES_MAPPINGS)
endif()

add_executable(smith main.cpp late_blas.cpp)
target_link_libraries(smith PRIVATE smith_command smith_mappings)
# A path that is to be changed on installing would end in an empty entry, which stands for the current folder.
set_target_properties(smith PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} BUILD_WITH_INSTALL_RPATH ON)

if(CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_OBJDUMP AND NOT SMITH_SANITIZE)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${CBLAS_LIBRARY} OUTPUT_VARIABLE headers ERROR_QUIET)
  if(headers MATCHES "SONAME +(libopenblas[^ \n]+)")
    target_compile_definitions(smith PRIVATE SMITH_BLAS_SONAME="${CMAKE_MATCH_1}")
    target_link_options(smith PRIVATE LINKER:--as-needed)
  endif()
endif()

# The manual page and the completions come from the tables of the commands, which takes running a program.
if(SMITH_INSTALL AND (CMAKE_CROSSCOMPILING_EMULATOR OR NOT CMAKE_CROSSCOMPILING))
  add_executable(smith_fill_manual manuals/fill.cpp)
  target_link_libraries(smith_fill_manual PRIVATE smith_command)
  target_compile_options(smith_fill_manual PRIVATE -O0)
  set(manuals smith.1 smith.bash _smith)
  foreach(manual IN LISTS manuals)
    add_custom_command(OUTPUT ${manual} DEPENDS smith_fill_manual manuals/${manual}.in
      COMMAND smith_fill_manual ${CMAKE_CURRENT_SOURCE_DIR}/manuals/${manual}.in ${manual})
  endforeach()
  add_custom_target(smith_manuals DEPENDS ${manuals})
  add_dependencies(smith smith_manuals)
endif()
