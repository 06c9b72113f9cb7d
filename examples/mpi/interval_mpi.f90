! Intervals for MPI. Copy this file into your project, and call interval_mpi_init after MPI_Init.
!
!   call MPI_Allreduce(part, whole, 1, interval_datatype, interval_sum, MPI_COMM_WORLD)
!
! MPI_SUM over the bounds would round them to nearest, and so could lose the true sum.
! With USE MPI or mpif.h, pass the handles' %MPI_VAL.
module interval_mpi
  use, intrinsic :: iso_c_binding, only: c_f_pointer, c_ptr
  use mpi_f08
  implicit none
  private
  public :: interval_mpi_init, interval_mpi_free

  ! One INTERVAL(KIND=8).
  type(MPI_Datatype), public, protected :: interval_datatype
  ! Reductions for that datatype. Each order of summing encloses the sum, but the bounds may differ.
  type(MPI_Op), public, protected :: interval_sum, interval_hull
contains
  subroutine interval_mpi_init()
    call MPI_Type_contiguous(2, MPI_REAL8, interval_datatype)
    call MPI_Type_commit(interval_datatype)
    call MPI_Op_create(add, .true., interval_sum)
    call MPI_Op_create(join, .true., interval_hull)
  end subroutine

  subroutine interval_mpi_free()
    call MPI_Op_free(interval_hull)
    call MPI_Op_free(interval_sum)
    call MPI_Type_free(interval_datatype)
  end subroutine

  subroutine add(given, kept, length, datatype)
    type(c_ptr), value :: given, kept
    integer :: length
    type(MPI_Datatype) :: datatype
    interval, pointer :: x(:), y(:)

    if (datatype /= interval_datatype) error stop 'interval_sum needs interval_datatype'
    call c_f_pointer(given, x, [length])
    call c_f_pointer(kept, y, [length])
    y = x + y
  end subroutine

  subroutine join(given, kept, length, datatype)
    type(c_ptr), value :: given, kept
    integer :: length
    type(MPI_Datatype) :: datatype
    interval, pointer :: x(:), y(:)

    if (datatype /= interval_datatype) error stop 'interval_hull needs interval_datatype'
    call c_f_pointer(given, x, [length])
    call c_f_pointer(kept, y, [length])
    y = x .ch. y
  end subroutine
end module
