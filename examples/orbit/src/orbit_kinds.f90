! A module without intervals: the compiler gets it as it is.
module orbit_kinds
  implicit none
  private
  integer, parameter, public :: wp = selected_real_kind(15)
end module
