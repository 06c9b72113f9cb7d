# FC=fortival-gfortran cmake -B build && cmake --build build
cmake_minimum_required(VERSION 3.20)
project(orbit LANGUAGES Fortran)

add_library(orbit src/orbit_kinds.f90 src/orbit_newton.f90 src/orbit_kepler.f90)
set_target_properties(orbit PROPERTIES Fortran_MODULE_DIRECTORY modules)
target_include_directories(orbit PRIVATE include PUBLIC ${PROJECT_BINARY_DIR}/modules)

add_executable(comet app/comet.f90)
target_link_libraries(comet orbit)

enable_testing()
add_executable(closed_forms test/closed_forms.f90)
target_link_libraries(closed_forms orbit)
add_test(NAME closed_forms COMMAND closed_forms)

install(TARGETS orbit comet)
install(DIRECTORY ${PROJECT_BINARY_DIR}/modules/ TYPE INCLUDE FILES_MATCHING PATTERN *.mod)
