# FC=fortival-gfortran meson setup build && meson compile -C build
project('orbit', 'fortran')

orbit = library(
  'orbit',
  'src/orbit_kinds.f90',
  'src/orbit_newton.f90',
  'src/orbit_kepler.f90',
  include_directories: 'include',
)
executable('comet', 'app/comet.f90', link_with: orbit)
test('closed_forms', executable('closed_forms', 'test/closed_forms.f90', link_with: orbit))
