foreach(program IN ITEMS call crosscheck dgemm rates span survey)
  add_executable(bench_${program} ${program}.cpp)
  target_link_libraries(bench_${program} PRIVATE smith_internal)
endforeach()
