! The model of configs/two_masses.yaml for AUTO-07p, with its exact Jacobian.
!
! The states are x1, v1, x2, v2 and (cos, sin)(Omega t). PAR(1) is Omega and PAR(2) is A.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  integer :: ndim, icp(*), ijac
  double precision :: u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
  double precision, parameter :: damping = 0.05d0, stiffness = 3, p = 100
  double precision :: contact, pull

  associate (x1 => u(1), v1 => u(2), x2 => u(3), v2 => u(4), c => u(5), s => u(6), &
             omega => par(1), forcing => par(2))
    contact = (1 + tanh(p*(x1 - 1)/2))/2
    pull = 1 - c*c - s*s
    f = [v1, x2 - 2*x1 - damping*v1 - stiffness*(x1 - 1)*contact + forcing*c, &
         v2, x1 - 2*x2 - damping*v2, pull*c - omega*s, pull*s + omega*c]
    if (ijac == 0) return

    dfdu = 0
    dfdu(1, 2) = 1
    dfdu(2, :) = [-2 - stiffness*contact*(1 + p*(x1 - 1)*(1 - contact)), -damping, 1d0, 0d0, &
                  forcing, 0d0]
    dfdu(3, 4) = 1
    dfdu(4, 1:4) = [1d0, 0d0, -2d0, -damping]
    dfdu(5, 5:6) = [pull - 2*c*c, -omega - 2*c*s]
    dfdu(6, 5:6) = [omega - 2*c*s, pull - 2*s*s]
    if (ijac == 1) return

    dfdp(:, 1) = [0d0, 0d0, 0d0, 0d0, -s, c]
    dfdp(:, 2) = [0d0, c, 0d0, 0d0, 0d0, 0d0]
  end associate
end subroutine

! The orbit at Omega = 0.7 and A = 0.25, which is far from the stop, at the fraction t of its period.
subroutine stpnt(ndim, u, par, t)
  implicit none
  integer :: ndim
  double precision :: u(ndim), par(*), t
  double precision, parameter :: omega = 0.7d0, forcing = 0.25d0, two_pi = 2*acos(-1d0)
  complex(kind(1d0)), parameter :: rate = (0, 1)*omega, own = 2 + 0.05d0*rate + rate**2
  complex(kind(1d0)) :: x2

  par(1:2) = [omega, forcing]
  par(11) = two_pi/omega
  x2 = forcing*exp((0, 1)*two_pi*t)/(own**2 - 1)
  u = [real([own*x2, rate*own*x2, x2, rate*x2]), cos(two_pi*t), sin(two_pi*t)]
end subroutine
