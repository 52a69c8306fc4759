! The model of configs/duffing.yaml for AUTO-07p, with its exact Jacobian.
!
! The states are x, v and (cos, sin)(Omega t). PAR(1) is Omega.
module duffing_constants
  implicit none
  double precision, parameter :: damping = 0.04d0, forcing = 0.05d0, two_pi = 2*acos(-1d0)
end module

subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  use duffing_constants
  implicit none
  integer :: ndim, icp(*), ijac
  double precision :: u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
  double precision :: pull

  associate (x => u(1), v => u(2), c => u(3), s => u(4), omega => par(1))
    pull = 1 - c*c - s*s
    f = [v, forcing*c - damping*v - x - x**3, pull*c - omega*s, pull*s + omega*c]
    if (ijac == 0) return

    dfdu(:, 1) = [0d0, -1 - 3*x*x, 0d0, 0d0]
    dfdu(:, 2) = [1d0, -damping, 0d0, 0d0]
    dfdu(:, 3) = [0d0, forcing, pull - 2*c*c, omega - 2*c*s]
    dfdu(:, 4) = [0d0, 0d0, -omega - 2*c*s, pull - 2*s*s]
    if (ijac == 1) return

    dfdp(:, 1) = [0d0, 0d0, -s, c]
  end associate
end subroutine

! The linear orbit at Omega = 0.7, at the fraction t of its period. It is near enough for the first
! step to converge, which spares AUTO a run from zero forcing.
subroutine stpnt(ndim, u, par, t)
  use duffing_constants
  implicit none
  integer :: ndim
  double precision :: u(ndim), par(*), t
  double precision, parameter :: omega = 0.7d0
  complex(kind(1d0)), parameter :: rate = (0, 1)*omega
  complex(kind(1d0)) :: x

  par(1) = omega
  par(11) = two_pi/omega
  x = forcing*exp((0, 1)*two_pi*t)/(1 + damping*rate + rate**2)
  u = [real(x), real(rate*x), cos(two_pi*t), sin(two_pi*t)]
end subroutine
