cmake_minimum_required(VERSION 3.18)
project(paretoplan VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Pareto-optimal coordination of robots that share a workspace")

string(COMPARE EQUAL ${CMAKE_SOURCE_DIR} ${PROJECT_SOURCE_DIR} is_top_level)
if(is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(PARETOPLAN_TESTS "Build the tests, which need cmocka and pytest" OFF)
option(PARETOPLAN_BENCH "Build the benchmark's peers, which need Boost.Graph" OFF)
option(PARETOPLAN_INSTALL "Add the rules for installing and packaging" ${is_top_level})
option(PARETOPLAN_MPI "Build paretoplan-mpi if MPI is found" ${is_top_level})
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
find_package(GIF 5.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PARSERS REQUIRED IMPORTED_TARGET yaml-0.1 expat)
pkg_check_modules(DRAWING REQUIRED IMPORTED_TARGET cairo libpng)
pkg_check_modules(BULLET REQUIRED IMPORTED_TARGET bullet-float64)
pkg_check_modules(QHULL REQUIRED IMPORTED_TARGET qhull_r)
pkg_check_modules(ASSIMP REQUIRED IMPORTED_TARGET assimp)
find_library(DEFLATE_LIBRARY deflate REQUIRED) # older releases have no pkg-config file

include(GNUInstallDirs)
set(module_folder ${PROJECT_BINARY_DIR}/modules)
set(installed_modules paretoplan-${PROJECT_VERSION}) # within the folder for libraries
file(RELATIVE_PATH libraries_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})

# Without fused multiply-adds, geometry gives the same bits on every processor.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno
                    $<$<BOOL:${PARETOPLAN_WERROR}>:-Werror>)
add_compile_definitions(_GNU_SOURCE PP_PROGRAM_VERSION="${PROJECT_VERSION}")
add_link_options(LINKER:--as-needed)
include_directories(${PROJECT_SOURCE_DIR})
if(PARETOPLAN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  # An empty list's end is NULL + 0, which only Clang reports.
  add_compile_options($<$<C_COMPILER_ID:Clang>:-fno-sanitize=pointer-overflow>)
  add_compile_definitions(PP_SANITIZED)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB library_sources CONFIGURE_DEPENDS core/*.c roadmap/*.c collision/*.c dp/*.c search/*.c milp/*.c io/*.c
     cluster/*.c api/*.c)
file(GLOB hdf5_sources CONFIGURE_DEPENDS io/hdf5_*.c io/store*.c)
file(GLOB cairo_sources CONFIGURE_DEPENDS viz/*.c)
file(GLOB program_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER program_sources EXCLUDE REGEX "/cli/main\\.c$")
file(GLOB kernel_sources dp/rows.c dp/faces.c dp/record.c dp/backup.c)
file(GLOB qhull_sources io/mesh_qhull.c)
file(GLOB assimp_sources io/mesh_assimp.c)
list(REMOVE_ITEM library_sources ${hdf5_sources} ${qhull_sources} ${assimp_sources} ${kernel_sources}
     ${PROJECT_SOURCE_DIR}/core/module.c)

add_library(paretoplan_objects OBJECT ${library_sources})
set(library_dependencies OpenMP::OpenMP_C Threads::Threads PkgConfig::PARSERS ${DEFLATE_LIBRARY} ${CMAKE_DL_LIBS} m)
target_link_libraries(paretoplan_objects PRIVATE ${library_dependencies})
set(library_objects $<TARGET_OBJECTS:paretoplan_objects>)

# The inner loops, once for each instruction set; see dp/vectors.h.
macro(add_kernel name)
  add_library(paretoplan_${name} OBJECT ${kernel_sources})
  target_compile_definitions(paretoplan_${name} PRIVATE PP_INSTRUCTION_SET=${name})
  target_compile_options(paretoplan_${name} PRIVATE -fopenmp-simd -fno-trapping-math ${ARGN})
  list(APPEND library_objects $<TARGET_OBJECTS:paretoplan_${name}>)
endmacro()
add_kernel(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernel(avx2 -mavx2 -mbmi -mbmi2)
  add_kernel(avx512 -mavx512f -mbmi -mbmi2)
endif()

# `last_resort` is where the library looks for modules that are not near it.
function(add_variant name kind last_resort)
  add_library(${name} ${kind} ${library_objects} core/module.c)
  target_compile_definitions(${name} PRIVATE PP_MODULES_FROM_LIBRARY="${installed_modules}"
                             PP_MODULES_FROM_PROGRAM="${libraries_from_program}/${installed_modules}"
                             PP_MODULES_OTHERWISE="${last_resort}")
  target_link_libraries(${name} PRIVATE ${library_dependencies})
  target_include_directories(${name} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/api>)
endfunction()
add_variant(paretoplan_shared SHARED ${CMAKE_INSTALL_FULL_LIBDIR}/${installed_modules})
add_variant(paretoplan_inner STATIC ${CMAKE_INSTALL_FULL_LIBDIR}/${installed_modules}) # for the program and the modules
add_variant(paretoplan_static STATIC ${module_folder}) # never installed; a program that links it may lie anywhere
set_target_properties(paretoplan_shared paretoplan_static PROPERTIES OUTPUT_NAME paretoplan)
set_target_properties(paretoplan_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} EXPORT_NAME paretoplan)
add_library(paretoplan::paretoplan ALIAS paretoplan_shared)

# Loaded on first use; core/module.h says why.
add_custom_target(paretoplan_modules)
add_dependencies(paretoplan_shared paretoplan_modules)
function(add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "" "SOURCES;LIBRARIES")
  add_library(paretoplan-${name} MODULE ${module_SOURCES})
  set_target_properties(paretoplan-${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${module_folder})
  target_link_libraries(paretoplan-${name} PRIVATE ${module_LIBRARIES})
  add_dependencies(paretoplan_modules paretoplan-${name})
endfunction()

add_library(paretoplan_program OBJECT ${program_sources})
target_link_libraries(paretoplan_program PUBLIC paretoplan_inner m)
add_executable(paretoplan cli/main.c)
target_link_libraries(paretoplan PRIVATE paretoplan_program)
add_dependencies(paretoplan paretoplan_modules)

if(PARETOPLAN_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(PARETOPLAN_MPI AND MPI_C_FOUND)
  add_executable(paretoplan-mpi mpi/main.c mpi/transport.c)
  target_link_libraries(paretoplan-mpi PRIVATE paretoplan_program MPI::MPI_C Threads::Threads)
  add_dependencies(paretoplan-mpi paretoplan_modules)
endif()

add_module(hdf5 SOURCES ${hdf5_sources} LIBRARIES paretoplan_inner ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES})
target_include_directories(paretoplan-hdf5 SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
add_module(cairo SOURCES ${cairo_sources} LIBRARIES paretoplan_inner PkgConfig::DRAWING GIF::GIF m)
add_module(bullet SOURCES collision/bullet.cpp LIBRARIES PkgConfig::BULLET)
add_module(qhull SOURCES ${qhull_sources} LIBRARIES PkgConfig::QHULL)
add_module(assimp SOURCES ${assimp_sources} LIBRARIES paretoplan_inner PkgConfig::ASSIMP m)

if(PARETOPLAN_INSTALL)
  include(cmake/install.cmake)
endif()

if(PARETOPLAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PARETOPLAN_BENCH)
  add_executable(boost_peer bench/boost_peer.cpp)
endif()
