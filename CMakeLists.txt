cmake_minimum_required(VERSION 3.18)
project(paretoplan VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Pareto-optimal coordination of robots that share a workspace")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(PARETOPLAN_TESTS "Build the tests, which need cmocka and pytest" OFF)
option(PARETOPLAN_BENCH "Build the benchmark's peers, which need Boost.Graph" OFF)
option(PARETOPLAN_WERROR "Treat warnings as errors" OFF)
option(PARETOPLAN_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(HDF5 1.10.5 REQUIRED COMPONENTS C HL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PARSERS REQUIRED IMPORTED_TARGET yaml-0.1 expat)
pkg_check_modules(DRAWING REQUIRED IMPORTED_TARGET cairo libpng)
pkg_check_modules(BULLET REQUIRED IMPORTED_TARGET bullet-float64)
pkg_check_modules(QHULL REQUIRED IMPORTED_TARGET qhull_r)
find_library(DEFLATE_LIBRARY deflate REQUIRED) # older releases have no pkg-config file

set(module_folder ${PROJECT_BINARY_DIR}/modules)

# Without fused multiply-adds, geometry gives the same bits on every processor.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno
                    $<$<BOOL:${PARETOPLAN_WERROR}>:-Werror>)
add_compile_definitions(_GNU_SOURCE PP_PROGRAM_VERSION="${PROJECT_VERSION}")
add_link_options(LINKER:--as-needed)
include_directories(${PROJECT_SOURCE_DIR})
if(PARETOPLAN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB library_sources CONFIGURE_DEPENDS core/*.c roadmap/*.c collision/*.c dp/*.c search/*.c milp/*.c io/*.c api/*.c)
file(GLOB hdf5_sources CONFIGURE_DEPENDS io/hdf5_*.c io/store*.c)
file(GLOB cairo_sources CONFIGURE_DEPENDS viz/*.c)
file(GLOB program_sources CONFIGURE_DEPENDS cli/*.c)
file(GLOB kernel_sources dp/rows.c dp/faces.c dp/record.c)
file(GLOB qhull_sources io/mesh_qhull.c)
list(REMOVE_ITEM library_sources ${hdf5_sources} ${qhull_sources} ${kernel_sources})

add_library(paretoplan_objects OBJECT ${library_sources})
target_compile_definitions(paretoplan_objects PRIVATE PP_MODULE_FOLDER="${module_folder}")
set(library_dependencies OpenMP::OpenMP_C Threads::Threads PkgConfig::PARSERS ${DEFLATE_LIBRARY} ${CMAKE_DL_LIBS} m)
target_link_libraries(paretoplan_objects PRIVATE ${library_dependencies})
set(library_objects $<TARGET_OBJECTS:paretoplan_objects>)

# The sweep's inner loops, once for each instruction set. dp/sweep.c picks one at run time.
macro(add_kernel name)
  add_library(paretoplan_${name} OBJECT ${kernel_sources})
  target_compile_definitions(paretoplan_${name} PRIVATE PP_INSTRUCTION_SET=${name})
  target_compile_options(paretoplan_${name} PRIVATE ${ARGN})
  list(APPEND library_objects $<TARGET_OBJECTS:paretoplan_${name}>)
endmacro()
add_kernel(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernel(avx2 -mavx2 -mbmi -mbmi2)
  add_kernel(avx512 -mavx512f -mbmi -mbmi2)
endif()

add_library(paretoplan_static STATIC ${library_objects})
add_library(paretoplan_shared SHARED ${library_objects})
add_library(paretoplan::paretoplan ALIAS paretoplan_shared)
set_target_properties(paretoplan_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
foreach(library paretoplan_static paretoplan_shared)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME paretoplan LINKER_LANGUAGE C)
  target_link_libraries(${library} PRIVATE ${library_dependencies})
  target_include_directories(${library} INTERFACE ${PROJECT_SOURCE_DIR}/api)
endforeach()

# Loaded on first use; core/module.h says why.
function(add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "SOURCES;LIBRARIES")
  add_library(paretoplan-${name} MODULE ${module_SOURCES})
  set_target_properties(paretoplan-${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${module_folder})
  target_link_libraries(paretoplan-${name} PRIVATE ${module_LIBRARIES})
  add_dependencies(paretoplan_shared paretoplan-${name})
  add_dependencies(paretoplan paretoplan-${name})
endfunction()

add_executable(paretoplan ${program_sources})
target_link_libraries(paretoplan PRIVATE paretoplan_static m)

add_module(hdf5 SOURCES ${hdf5_sources} LIBRARIES paretoplan_static ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES})
target_include_directories(paretoplan-hdf5 SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
add_module(cairo SOURCES ${cairo_sources} LIBRARIES paretoplan_static PkgConfig::DRAWING m)
add_module(bullet SOURCES collision/bullet.cpp LIBRARIES PkgConfig::BULLET)
add_module(qhull SOURCES ${qhull_sources} LIBRARIES PkgConfig::QHULL)

if(PARETOPLAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PARETOPLAN_BENCH)
  add_executable(boost_peer bench/boost_peer.cpp)
endif()
