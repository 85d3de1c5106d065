# The first Python with pytest: the system's own often has the test packages when the one on PATH does not.
find_program(SMITH_PATH_PYTHON python3)
foreach(python IN ITEMS /usr/bin/python3 ${SMITH_PATH_PYTHON})
  execute_process(COMMAND ${python} -c "import pytest" RESULT_VARIABLE lacks_pytest OUTPUT_QUIET ERROR_QUIET)
  set(pytest ${python} -B -m pytest)
  if(NOT lacks_pytest)
    break()
  endif()
endforeach()

set(pytest ${pytest} PARENT_SCOPE)

add_test(NAME cli COMMAND ${pytest} -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cli PROPERTIES ENVIRONMENT SMITH=$<TARGET_FILE:smith>)
