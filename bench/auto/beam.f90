! The smoothed impacting beam for AUTO-07p, with its exact Jacobian.
!
! AUTO follows periodic orbits of autonomous systems, so the states are x, v and the pair
! (c, s) = (cos, sin)(Omega t), which runs on an attracting unit circle.
! PAR(1) is Omega, PAR(2) is log10_p and PAR(3) is nu. The rest have graze's default values.
module beam_constants
  implicit none
  double precision, parameter :: xi = 0.03d0, beta = 0.885d0, alpha = 5.9d0, forcing = 0.2d0
  double precision, parameter :: sign_slope = 100, two_pi = 2*acos(-1d0), ln10 = log(10d0)
end module

subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  use beam_constants
  implicit none
  integer :: ndim, icp(*), ijac
  double precision :: u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
  double precision, save :: log10_p = 0, p = 1
  double precision :: drive, gain, level, contact, contact_slope, stop, change, pull

  if (par(2) /= log10_p) then
    log10_p = par(2)
    p = exp(ln10*log10_p)
  end if
  associate (x => u(1), v => u(2), c => u(3), s => u(4), omega => par(1), nu => par(3))
    ! Far from the switch, contact is 0 or 1 to rounding, and no exponential is needed.
    level = p*log(x*x + tiny(x))
    contact = merge(1, 0, level > 0)
    if (abs(level) < 40) contact = 1/(1 + exp(-level))
    stop = sign(1d0, x)
    if (abs(sign_slope*x) < 20 .and. contact > 0) stop = tanh(sign_slope*x)

    drive = forcing*omega**2
    change = alpha*(stop - x) - 2*xi*beta*v + nu*drive*c
    pull = 1 - c*c - s*s
    f(1) = v
    f(2) = drive*c - x - 2*xi*v + contact*change
    f(3) = pull*c - omega*s
    f(4) = pull*s + omega*c
    if (ijac == 0) return

    contact_slope = contact*(1 - contact)
    gain = 1 + contact*nu
    dfdu(:, 1) = [0d0, contact*alpha*(sign_slope*(1 - stop**2) - 1) - 1, 0d0, 0d0]
    if (contact_slope > 0) dfdu(2, 1) = dfdu(2, 1) + contact_slope*change*2*p/x
    dfdu(:, 2) = [1d0, -2*xi*(1 + contact*beta), 0d0, 0d0]
    dfdu(:, 3) = [0d0, drive*gain, pull - 2*c*c, omega - 2*c*s]
    dfdu(:, 4) = [0d0, 0d0, -omega - 2*c*s, pull - 2*s*s]
    if (ijac == 1) return

    dfdp(:, 1) = [0d0, 2*forcing*omega*gain*c, -s, c]
    dfdp(:, 2) = [0d0, contact_slope*change*level*ln10, 0d0, 0d0]
  end associate
end subroutine

! The orbit in free flight at Omega = 0.5, at the fraction t of its period.
subroutine stpnt(ndim, u, par, t)
  use beam_constants
  implicit none
  integer :: ndim
  double precision :: u(ndim), par(*), t
  double precision, parameter :: omega = 0.5d0
  double precision :: stiffness, damping, size, angle

  par(1) = omega
  par(11) = two_pi/omega
  stiffness = 1 - omega**2
  damping = 2*xi*omega
  size = forcing*omega**2/hypot(stiffness, damping)
  angle = two_pi*t - atan2(damping, stiffness)
  u = [size*cos(angle), -omega*size*sin(angle), cos(two_pi*t), sin(two_pi*t)]
end subroutine
