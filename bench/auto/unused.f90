! Routines that AUTO-07p links against, and that periodic orbits do not need.
subroutine bcnd
end subroutine

subroutine icnd
end subroutine

subroutine fopt
end subroutine

subroutine pvls
end subroutine
