# The extension smithform._core. It holds the library and the command, so a wheel needs no libsmith.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
# STABLE_ABI takes effect in a wheel for Python 3.12 or later.
nanobind_add_module(smith_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(smith_python PRIVATE smith_command)
set_target_properties(smith_python PROPERTIES OUTPUT_NAME _core)
target_compile_options(smith_python PRIVATE -O1)
# nanobind's own sources are not held to this project's warnings.
foreach(runtime IN ITEMS nanobind-static nanobind-static-abi3)
  if(TARGET ${runtime})
    target_compile_options(${runtime} PRIVATE -w -Os)
  endif()
endforeach()
if(NOT APPLE)
  target_link_options(smith_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

install(TARGETS smith_python LIBRARY DESTINATION smithform COMPONENT python EXCLUDE_FROM_ALL)
