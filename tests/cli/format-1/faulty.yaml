# The study of faulty.h5.checkpoint, whose one task fails where both parts fold together.
model:
  frequency: 0.8
  equations:
    x: v
    v: A*sin(0.8*t) - 0.12*v - x + x^2
    y: w
    w: A*sin(0.8*t) - 0.12*w - y + y^2
tolerance: 1e-5
studies:
  first: {vary: {A: [0.05, 0.12]}}
  second: {vary: {A: [0.01, 0.02]}}
