! Asks one question of one kind, from inside an output statement.
program checks
  use fortival_core
  use fortival_checks
  implicit none
  type(fv_interval8) :: x, y
  character(*), parameter :: at = 'main.f90:7'
  integer :: question, kind
  read *, question, kind, x, y
  print '(a)', 'before'
  if (kind == 8) print '(l1)', ask8()
  if (kind == 4) print '(l1)', all(ask4(fv_to4([x, x]), fv_to4(y)))
contains
  logical function ask8()
    select case (question)
    case (0); ask8 = fv_checked_lt(x, y, at)
    case (1); ask8 = fv_checked_le(x, y, at)
    case (2); ask8 = fv_checked_gt(x, y, at)
    case (3); ask8 = fv_checked_ge(x, y, at)
    case (4); ask8 = fv_checked_eq(x, y, at)
    case (5); ask8 = fv_checked_ne(x, y, at)
    case (6); ask8 = fv_seq(x, fv_checked_int(x, at))
    case (7); ask8 = fv_seq(x, fv_checked_nint(x, at))
    case (8); ask8 = fv_seq(x, fv_checked_floor(x, at))
    case default; ask8 = fv_seq(x, fv_checked_ceiling(x, at))
    end select
  end function

  elemental logical function ask4(x, y)
    type(fv_interval4), intent(in) :: x, y
    select case (question)
    case (0); ask4 = fv_checked_lt(x, y, at)
    case (1); ask4 = fv_checked_le(x, y, at)
    case (2); ask4 = fv_checked_gt(x, y, at)
    case (3); ask4 = fv_checked_ge(x, y, at)
    case (4); ask4 = fv_checked_eq(x, y, at)
    case (5); ask4 = fv_checked_ne(x, y, at)
    case (6); ask4 = fv_seq(x, fv_checked_int(x, at))
    case (7); ask4 = fv_seq(x, fv_checked_nint(x, at))
    case (8); ask4 = fv_seq(x, fv_checked_floor(x, at))
    case default; ask4 = fv_seq(x, fv_checked_ceiling(x, at))
    end select
  end function
end program
