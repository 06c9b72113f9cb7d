! The global minimum of Shubert's function over [-10,10]**3, which it reaches at 81 places.
! The cube is cut into a slab for each rank, and each calls MINIMIZE on its own.
! fortival: allow(unseen-procedure) MPI takes buffers of any type
program branch_and_bound
  use mpi_f08
  use interval_mpi
  use interval_calculus
  implicit none
  interval, parameter :: empty = (<IEEE_POSITIVE_INF, IEEE_NEGATIVE_INF>), cube(3) = (<-10, 10>)
  ! The known answer, cut short.
  interval, parameter :: known = (<-2709.09350557283>)
  interval, allocatable :: minima(:), places(:, :)
  interval :: slab(3), own, minimum, alone
  real(8) :: start, shared_time, alone_time
  integer :: rank, ranks, boxes

  call MPI_Init()
  call interval_mpi_init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call check_reductions()

  allocate (minima(ranks))
  call MPI_Barrier(MPI_COMM_WORLD)
  start = MPI_Wtime()
  slab = cube
  slab(1) = edge(rank) .ch. edge(rank + 1)
  call minimize(shubert, slab, own, places)
  call MPI_Allgather(own, 1, interval_datatype, minima, 1, interval_datatype, MPI_COMM_WORLD)
  minimum = minval(minima)
  ! A slab's places count only if its minimum may be the least.
  boxes = merge(size(places, 2), 0, own .ple. minimum)
  call MPI_Allreduce(MPI_IN_PLACE, boxes, 1, MPI_INTEGER, MPI_SUM, MPI_COMM_WORLD)
  shared_time = MPI_Wtime() - start

  if (rank == 0) then
    start = MPI_Wtime()
    call minimize(shubert, cube, alone, places)
    alone_time = MPI_Wtime() - start
    call require(mag(minimum - known) < 1d-6 .and. .not. (minimum .dj. alone), 'the minimum is wrong')
    call require(boxes == 81, 'a place was lost or counted twice')
    print '(a, VF15.8, a, i0, a)', 'the minimum lies in ', minimum, ', and is reached only in ', boxes, ' boxes'
    print '(a, f6.2)', 'speed-up over one call on the whole cube:', alone_time/shared_time
    print '(a, i0, a)', 'checked on ', ranks, ' ranks'
  end if
  call interval_mpi_free()
  call MPI_Finalize()
contains
  interval function shubert(x)
    interval, intent(in) :: x(:)
    integer :: i, k
    shubert = product([(sum([(k*cos((k + 1)*x(i) + k), k=1, 5)]), i=1, size(x))])
  end function

  ! Neighbours share an enclosure of their edge, so no point falls between them.
  interval function edge(k)
    integer, intent(in) :: k
    edge = (20*interval(k)/ranks - 10) .is. cube(1)
  end function

  ! Rounding to nearest would make the sum of 1 and tiny terms the point 1.
  subroutine check_reductions()
    interval :: term, total, hull

    term = merge((<1>), (<1d-30>), rank == 0)
    call MPI_Allreduce(term, total, 1, interval_datatype, interval_sum, MPI_COMM_WORLD)
    call require(inf(total) <= 1 .and. (sup(total) > 1 .or. ranks == 1), 'the sum is not rounded outward')
    term = merge(empty, interval(rank), rank == 0)
    call MPI_Allreduce(term, hull, 1, interval_datatype, interval_hull, MPI_COMM_WORLD)
    call require(hull .seq. merge(empty, interval(1, max(1, ranks - 1)), ranks == 1), 'the hull is wrong')
  end subroutine

  subroutine require(holds, otherwise)
    logical, intent(in) :: holds
    character(*), intent(in) :: otherwise
    if (.not. holds) error stop otherwise
  end subroutine
end program
