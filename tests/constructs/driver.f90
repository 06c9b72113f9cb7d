end module

program main
  use steps
  implicit none
  character(9) :: argument
  integer :: first
  call get_command_argument(1, argument)
  read (argument, '(i9)') first
  CALLS
contains
  subroutine try(number, step)
    integer, intent(in) :: number
    interface
      subroutine step()
      end subroutine
    end interface
    if (number < first) return
    call start(number)
    call step()
    call finish(number)
  end subroutine
end program
