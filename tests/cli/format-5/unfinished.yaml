# The study of unfinished.h5.checkpoint. It holds the section, whose orbits have the damped nodes.
model:
  frequency: Omega
  equations:
    x'': cos(Omega*t) - 0.5*x' - x
    y: 1e6*(x - y)
studies:
  stiff: {vary: {Omega: [1, 1.1]}, at: {Omega: [1.05]}}
