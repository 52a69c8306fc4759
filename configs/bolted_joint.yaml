# A mass on a bolted joint, as Jenkins's element: a spring kt in series with a slider. z is the
# joint's force. It grows with the displacement until it reaches F, and then the joint slips.
model:
  frequency: Omega
  equations:
    x: v
    v: A*cos(Omega*t) - c*v - x - z
    z: kt*v
  limits: {z: [-F, F]}
parameters: {c: 0.05, kt: 3, F: 0.5}
studies:
  response:
    vary: {Omega: [0.6, 3]}
    sections: {A: [0.15, 0.45, 0.7]}
    peaks: amplitude
