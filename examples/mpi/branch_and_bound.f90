! The global minimum over [-1,1]**2 of the function in problem 4 of Trefethen's hundred-digit
! challenge. In each round the ranks share out the boxes that may still hold it, and halve them.
! fortival: allow(unseen-procedure) MPI takes buffers of any type
program branch_and_bound
  use mpi_f08
  use interval_mpi
  implicit none
  integer, parameter :: rounds = 34
  interval, parameter :: empty = (<IEEE_POSITIVE_INF, IEEE_NEGATIVE_INF>)
  ! The known answer, cut short.
  interval, parameter :: known = (<-3.30686864747524, -3.30686864747523>)
  interval, parameter :: known_place(2) = [(<-0.02440308, -0.02440307>), (<0.21061242, 0.21061243>)]
  interval, allocatable :: boxes(:, :), mine(:, :), values(:)
  interval :: lowest, place(2), minimum, ruled_out
  real(8) :: upper
  integer :: rank, ranks, round, i

  call MPI_Init()
  call interval_mpi_init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call check_reductions()

  boxes = reshape([(<-1, 1>), (<-1, 1>)], [2, 1])
  upper = huge(upper)
  ruled_out = 0
  do round = 1, rounds
    mine = halves(boxes(:, rank + 1::ranks), side=1 + mod(round, 2))
    values = f(mine(1, :), mine(2, :))
    upper = min(upper, minval(sup(f(interval(mid(mine(1, :))), interval(mid(mine(2, :)))))))
    call MPI_Allreduce(MPI_IN_PLACE, upper, 1, MPI_REAL8, MPI_MIN, MPI_COMM_WORLD)
    ruled_out = ruled_out + sum(area(mine), mask=inf(values) > upper)
    mine = mine(:, pack([(i, i=1, size(values))], inf(values) <= upper))
    boxes = gathered(mine)
  end do

  lowest = empty
  place = empty
  do i = 1, size(mine, 2)
    lowest = lowest .ch. f(mine(1, i), mine(2, i))
    place = place .ch. mine(:, i)
  end do
  call MPI_Allreduce(MPI_IN_PLACE, lowest, 1, interval_datatype, interval_hull, MPI_COMM_WORLD)
  call MPI_Allreduce(MPI_IN_PLACE, place, 2, interval_datatype, interval_hull, MPI_COMM_WORLD)
  call MPI_Allreduce(MPI_IN_PLACE, ruled_out, 1, interval_datatype, interval_sum, MPI_COMM_WORLD)
  minimum = interval(inf(lowest), upper)

  call require(4 .in. ruled_out + sum(area(boxes)), 'a box was lost or counted twice')
  call require((known .sb. minimum) .and. wid(minimum) < 1d-2, 'the minimum is wrong')
  call require(all(known_place .sb. place) .and. all(wid(place) < 1d-2), 'its place is wrong')
  if (rank == 0) then
    print '(a, VF9.5)', 'the minimum lies in ', minimum
    print '(a, VF9.5, a, VF9.5)', 'at x in ', place(1), ' and y in ', place(2)
    print '(a, i0, a)', 'checked on ', ranks, ' ranks'
  end if
  call interval_mpi_free()
  call MPI_Finalize()
contains
  elemental interval function f(x, y)
    interval, intent(in) :: x, y
    f = exp(sin(50*x)) + sin(60*exp(y)) + sin(70*sin(x)) + sin(sin(80*y)) - sin(10*(x + y)) + (x**2 + y**2)/4
  end function

  function halves(whole, side)
    interval, intent(in) :: whole(:, :)
    integer, intent(in) :: side
    interval :: halves(2, 2*size(whole, 2))

    halves(:, 1::2) = whole
    halves(:, 2::2) = whole
    halves(side, 1::2) = interval(inf(whole(side, :)), mid(whole(side, :)))
    halves(side, 2::2) = interval(mid(whole(side, :)), sup(whole(side, :)))
  end function

  function area(of)
    interval, intent(in) :: of(:, :)
    interval :: area(size(of, 2))
    area = product(interval(sup(of)) - inf(of), dim=1)
  end function

  ! The boxes of all ranks.
  function gathered(own)
    interval, intent(in), contiguous :: own(:, :)
    interval, allocatable :: gathered(:, :)
    integer :: counts(ranks), k

    call MPI_Allgather(size(own), 1, MPI_INTEGER, counts, 1, MPI_INTEGER, MPI_COMM_WORLD)
    allocate (gathered(2, sum(counts)/2))
    call MPI_Allgatherv(own, size(own), interval_datatype, gathered, counts, [(sum(counts(:k - 1)), k=1, ranks)], &
                        interval_datatype, MPI_COMM_WORLD)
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
