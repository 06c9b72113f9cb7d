! What translation needs to know of the intrinsic modules. TYPE(UNSEEN) leaves a type to the compiler.
module iso_fortran_env
  integer, parameter :: int8 = 1, int16 = 2, int32 = 4, int64 = 8, real32 = 4, real64 = 8, real128 = 16
  integer, parameter :: input_unit = 5, output_unit = 6, error_unit = 0, iostat_end = -1, iostat_eor = -2
  integer :: character_storage_size, file_storage_size, numeric_storage_size, atomic_int_kind, atomic_logical_kind
  integer :: iostat_inquire_internal_unit, stat_locked, stat_locked_other_image, stat_stopped_image, stat_unlocked
  integer :: stat_failed_image, real_kinds(:), integer_kinds(:), logical_kinds(:), character_kinds(:)
  character, external :: compiler_version, compiler_options
end module
module iso_c_binding
  integer, parameter :: c_float = 4, c_double = 8, c_float_complex = 4, c_double_complex = 8, c_float128 = 16
  integer, parameter :: c_signed_char = 1, c_short = 2, c_int = 4, c_long_long = 8, c_bool = 1, c_char = 1
  integer, parameter :: c_int8_t = 1, c_int16_t = 2, c_int32_t = 4, c_int64_t = 8
  integer :: c_long, c_size_t, c_intptr_t, c_ptrdiff_t, c_intmax_t, c_long_double, c_long_double_complex
  character :: c_null_char, c_alert, c_backspace, c_form_feed, c_new_line, c_carriage_return, c_horizontal_tab
  type(unseen) :: c_null_ptr, c_null_funptr
  logical, external :: c_associated
  intrinsic :: c_loc, c_funloc, c_sizeof, c_f_pointer
end module
module ieee_features
end module
module ieee_exceptions
  type(unseen) :: ieee_invalid, ieee_overflow, ieee_divide_by_zero, ieee_underflow, ieee_inexact
  type(unseen) :: ieee_usual(3), ieee_all(5)
end module
module ieee_arithmetic
  use ieee_exceptions
  type(unseen) :: ieee_positive_inf, ieee_negative_inf, ieee_quiet_nan, ieee_signaling_nan
  type(unseen) :: ieee_nearest, ieee_up, ieee_down, ieee_to_zero
  intrinsic :: ieee_value, ieee_next_after, ieee_copy_sign, ieee_logb, ieee_rint, ieee_rem, ieee_scalb, ieee_fma
  intrinsic :: ieee_is_nan, ieee_is_finite, ieee_is_negative, ieee_is_normal, ieee_unordered
  intrinsic :: ieee_selected_real_kind
end module
module omp_lib_kinds
end module
module omp_lib
  integer, external :: omp_get_thread_num, omp_get_num_threads, omp_get_max_threads, omp_get_num_procs
  integer, external :: omp_get_level, omp_get_active_level, omp_get_team_size, omp_get_ancestor_thread_num
  integer, external :: omp_get_thread_limit, omp_get_num_teams, omp_get_team_num, omp_get_num_devices
  real(8), external :: omp_get_wtime, omp_get_wtick
  logical, external :: omp_in_parallel, omp_get_dynamic, omp_get_nested, omp_test_lock
end module
