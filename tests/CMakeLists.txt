pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Debian's packages serve /usr/bin/python3, which need not be the python3 on PATH.
find_program(PARETOPLAN_PYTHON python3 HINTS /usr/bin REQUIRED)

add_library(test_support STATIC unit/support.c)
target_link_libraries(test_support PUBLIC paretoplan_static PkgConfig::CMOCKA m)

pkg_check_modules(FCL REQUIRED IMPORTED_TARGET fcl)
add_library(peers STATIC peers/fcl.cpp peers/bullet.cpp)
target_link_libraries(peers PRIVATE PkgConfig::FCL PkgConfig::BULLET)
add_library(plain_values STATIC peers/plain_values.c)
target_link_libraries(plain_values PRIVATE paretoplan_static m)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  if(name MATCHES "test_api|test_builder") # these see what a user sees
    target_link_libraries(${name} PRIVATE paretoplan::paretoplan PkgConfig::CMOCKA Threads::Threads m)
  else()
    target_link_libraries(${name} PRIVATE test_support)
  endif()
  add_test(NAME ${name} COMMAND ${name})
endforeach()

target_link_libraries(test_links PRIVATE peers)
target_link_libraries(test_values PRIVATE plain_values)

foreach(fault starve die localize)
  add_library(${fault} MODULE faults/${fault}.c)
  target_link_libraries(${fault} PRIVATE ${CMAKE_DL_LIBS})
  target_compile_options(${fault} PRIVATE -fno-sanitize=all)
endforeach()

# Only Clang can link this; see scripts/fuzz.
add_executable(fuzz EXCLUDE_FROM_ALL fuzz/readers.c fuzz/result.c)
target_compile_definitions(fuzz PRIVATE PP_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
target_include_directories(fuzz SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
target_link_libraries(fuzz PRIVATE paretoplan_static ${HDF5_C_LIBRARIES} m)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer -rdynamic)
add_dependencies(fuzz paretoplan_modules)

if(PARETOPLAN_BENCH)
  foreach(race arm_tables value_race)
    add_executable(${race} ../bench/${race}.c)
    target_link_libraries(${race} PRIVATE paretoplan_static peers plain_values m)
    set_target_properties(${race} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endforeach()
endif()

add_test(NAME end_to_end
         COMMAND ${PARETOPLAN_PYTHON} -m pytest -q -rs -n auto -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR})
set(environment PARETOPLAN=$<TARGET_FILE:paretoplan> PYTHONDONTWRITEBYTECODE=1)
if(PARETOPLAN_SANITIZE)
  list(APPEND environment PARETOPLAN_SANITIZED=1)
endif()
set_tests_properties(end_to_end PROPERTIES ENVIRONMENT "${environment}")

add_executable(example_front ../examples/front.c)
target_link_libraries(example_front PRIVATE paretoplan::paretoplan)
add_test(NAME example_front COMMAND example_front ${PROJECT_SOURCE_DIR}/examples/junction.yaml front.h5)
set_tests_properties(example_front PROPERTIES PASS_REGULAR_EXPRESSION "forklift 17.5, cart 13, cleaner 14.6")

add_executable(example_callback ../examples/callback.c)
target_link_libraries(example_callback PRIVATE paretoplan::paretoplan m)
add_test(NAME example_callback COMMAND example_callback)
set_tests_properties(example_callback PROPERTIES PASS_REGULAR_EXPRESSION "at 20 s, and the fast one at 14.5 s")

# With an expression to pass by, CTest ignores the exit code.
set_tests_properties(example_front example_callback PROPERTIES FAIL_REGULAR_EXPRESSION "Sanitizer|runtime error")
