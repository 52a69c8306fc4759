# The study of unfinished.h5.checkpoint, which lacks only its last task: joining the basins' tiles.
model:
  frequency: Omega
  angles: [x]
  equations:
    x: v
    v: A - 0.5*v - 0.2*sin(x - Omega*t)
parameters: {Omega: 1}
tolerance: 1e-5
studies:
  rotor:
    vary: {A: [0.4, 0.8]}
    at: {A: 0.5}
    outputs: {rate: mean(v)}
    basins: {x: {from: -3, to: 3, count: 3}, v: {from: 0, to: 2, count: 3}}
