# The built-in model impacting_beam, typed out as a start for variations on it.
model:
  frequency: Omega
  define:
    force: I*Omega^2*cos(Omega*t)
    change_in_contact: alpha*(tanh(K*x) - x) - 2*xi*beta*v + nu*force
  equations:
    x: v
    v: force - x - 2*xi*v + outside(x)*change_in_contact
parameters: {xi: 0.03, beta: 0.885, alpha: 5.9, nu: 1, I: 0.2, K: 100}
studies:
  smoothed:
    title: The typed beam, smoothed
    description: The paper's beam at p = 100.
    parameters: {log10_p: 2}
    vary: {Omega: [0.5, 3.0]}
  exact:
    title: The typed beam, exact
    description: The paper's beam with no smoothing.
    parameters: {log10_p: inf}
    vary: {Omega: [0.5, 3.0]}
