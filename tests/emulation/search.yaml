# The default search for attractors, on a model that settles quickly and calls SLEEF.
model:
  frequency: Omega
  equations:
    x: v
    v: -0.1*v - 0.1*tanh(v) - x - x^3 - 0.1*sin(x)*exp(-x^2) - 0.1*x*log(1 + x^2) + 0.4*cos(Omega*t)
studies:
  search:
    vary: {Omega: [1, 2]}
