! The chain of bench/chains.py for AUTO-07p, with its exact Jacobian. NDIM sets the number of masses.
!
! The states are the n positions from the fixed end, the n velocities, and (cos, sin)(Omega t).
! PAR(1) is Omega.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  integer :: ndim, icp(*), ijac
  double precision :: u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
  double precision, parameter :: p = 100
  double precision :: damping, stiffness, forcing, contact, pull, tension
  integer :: n, i

  n = ndim/2 - 1
  damping = 0.04d0*n
  stiffness = 4d0/n
  forcing = 0.2d0/n
  associate (c => u(ndim - 1), s => u(ndim), omega => par(1))
    contact = (1 + tanh(p*(u(n) - 1)/2))/2
    pull = 1 - c*c - s*s
    f(1:n) = u(n + 1:2*n)
    f(n + 1) = -u(1) - damping*u(n + 1)
    do i = 2, n
      tension = u(i) - u(i - 1) + damping*(u(n + i) - u(n + i - 1))
      f(n + i - 1) = f(n + i - 1) + tension
      f(n + i) = -tension
    end do
    f(2*n) = f(2*n) - stiffness*(u(n) - 1)*contact + forcing*c
    f(ndim - 1:) = [pull*c - omega*s, pull*s + omega*c]
    if (ijac == 0) return

    dfdu = 0
    do i = 1, n
      dfdu(i, n + i) = 1
      dfdu(n + i, i) = -2
      dfdu(n + i, n + i) = -2*damping
    end do
    do i = 2, n
      dfdu(n + i, i - 1) = 1
      dfdu(n + i - 1, i) = 1
      dfdu(n + i, n + i - 1) = damping
      dfdu(n + i - 1, n + i) = damping
    end do
    dfdu(2*n, n) = -1 - stiffness*contact*(1 + p*(u(n) - 1)*(1 - contact))
    dfdu(2*n, 2*n:2*n + 1) = [-damping, forcing]
    dfdu(ndim - 1, ndim - 1:) = [pull - 2*c*c, -omega - 2*c*s]
    dfdu(ndim, ndim - 1:) = [omega - 2*c*s, pull - 2*s*s]
    if (ijac == 1) return

    dfdp(:, 1) = 0
    dfdp(ndim - 1:, 1) = [-s, c]
  end associate
end subroutine

! The orbit at Omega = 0.9/n, which is far from the stop, at the fraction t of its period.
subroutine stpnt(ndim, u, par, t)
  implicit none
  integer :: ndim
  double precision :: u(ndim), par(*), t
  double precision, parameter :: two_pi = 2*acos(-1d0)
  complex(kind(1d0)) :: rate, spring, x(0:ndim/2)
  integer :: n, i

  n = ndim/2 - 1
  par(1) = 0.9d0/n
  par(11) = two_pi/par(1)
  rate = (0, 1)*par(1)
  spring = 1 + 0.04d0*n*rate
  ! The shape is a standing wave. The tension of a spring beyond the last mass is the forcing.
  x(0:1) = [0, 1]
  do i = 1, n
    x(i + 1) = (2 + rate**2/spring)*x(i) - x(i - 1)
  end do
  x = x*0.2d0/n*exp((0, 1)*two_pi*t)/(spring*(x(n + 1) - x(n)))
  u = [real(x(1:n)), real(rate*x(1:n)), cos(two_pi*t), sin(two_pi*t)]
end subroutine
