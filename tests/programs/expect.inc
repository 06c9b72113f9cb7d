! Stops at a claim that is false, and counts the others.
module expectations
  implicit none
  private
  public :: expect, report
  integer :: passed = 0
contains
  subroutine expect(what, holds)
    character(*), intent(in) :: what
    logical, intent(in) :: holds
    if (.not. holds) then
      print '(2a)', 'FAILED: ', what
      error stop
    end if
    passed = passed + 1
  end subroutine

  subroutine report()
    print '(i0, a)', passed, ' passed'
  end subroutine
end module
