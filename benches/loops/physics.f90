! Simulations. Each procedure has a twin of the same name in twins.hpp.
module physics
  implicit none

  type body
    interval :: x, y, z, mass
    interval :: fx, fy, fz
  end type

  integer :: nx, ny
  interval :: diffusion
  interval, allocatable :: heat(:, :), next_heat(:, :)

contains
  subroutine forces(bodies, softening)
    type(body), intent(inout) :: bodies(:)
    interval, intent(in) :: softening
    interval :: dx, dy, dz, distance, pull
    integer :: i, j

    do i = 1, size(bodies) - 1
      do j = i + 1, size(bodies)
        dx = bodies(j)%x - bodies(i)%x
        dy = bodies(j)%y - bodies(i)%y
        dz = bodies(j)%z - bodies(i)%z
        distance = sqrt(dx**2 + dy**2 + dz**2 + softening)
        pull = bodies(i)%mass*bodies(j)%mass/(distance*distance*distance)
        bodies(i)%fx = bodies(i)%fx + pull*dx
        bodies(i)%fy = bodies(i)%fy + pull*dy
        bodies(i)%fz = bodies(i)%fz + pull*dz
        bodies(j)%fx = bodies(j)%fx - pull*dx
        bodies(j)%fy = bodies(j)%fy - pull*dy
        bodies(j)%fz = bodies(j)%fz - pull*dz
      end do
    end do
  end subroutine

  ! Explicit steps of the heat equation, with a five-point stencil.
  subroutine diffuse(steps)
    integer, intent(in) :: steps
    integer :: step, i, j

    do step = 1, steps
      do j = 2, ny - 1
        do i = 2, nx - 1
          next_heat(i, j) = heat(i, j) + diffusion*(heat(i - 1, j) + heat(i + 1, j) &
                                                    + heat(i, j - 1) + heat(i, j + 1) - 4*heat(i, j))
        end do
      end do
      heat(2:nx - 1, 2:ny - 1) = next_heat(2:nx - 1, 2:ny - 1)
    end do
  end subroutine

  ! An upwind step, whose coefficients are REAL.
  subroutine advect(n, wind, dt, q, moved)
    integer, intent(in) :: n
    real(8), intent(in) :: wind(n), dt
    interval, intent(in) :: q(0:n + 1)
    interval, intent(out) :: moved(n)
    interval :: gradient
    integer :: i

    do i = 1, n
      if (wind(i) > 0) then
        gradient = q(i) - q(i - 1)
      else
        gradient = q(i + 1) - q(i)
      end if
      moved(i) = q(i) - gradient*wind(i)*dt
    end do
  end subroutine

  subroutine roessler(y, dy)
    interval, intent(in) :: y(3)
    interval, intent(out) :: dy(3)
    dy(1) = -y(2) - y(3)
    dy(2) = y(1) + 0.25d0*y(2)
    dy(3) = 0.25d0 + y(3)*(y(1) - 5.75d0)
  end subroutine

  subroutine runge_kutta(y, h, steps)
    interval, intent(inout) :: y(3)
    interval, intent(in) :: h
    integer, intent(in) :: steps
    interval, dimension(3) :: k1, k2, k3, k4
    integer :: step

    do step = 1, steps
      call roessler(y, k1)
      call roessler(y + h/2*k1, k2)
      call roessler(y + h/2*k2, k3)
      call roessler(y + h*k3, k4)
      y = y + h/6*(k1 + 2*k2 + 2*k3 + k4)
    end do
  end subroutine
end module
