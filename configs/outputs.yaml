# A mass that meets a spring ten times as stiff as its own at x = 1, and what one would measure on it.
model:
  frequency: Omega
  define:
    contact: 10*max(x - 1, 0)
  equations:
    x'': A*cos(Omega*t) - 0.1*x' - x - contact
parameters: {log10_p: inf}
outputs:
  speed: peak(x')
  force: highest(contact)
  phase: lag(x, 1)*180/pi
studies:
  resonance:
    title: Speed, contact force and phase
    description: The backbone joins the peaks of the speed as the forcing grows.
    vary: {Omega: [0.6, 1.6]}
    sections: {A: [0.075, 0.15, 0.225, 0.3]}
    loci: {A: [0.02, 0.3]}
    peaks: speed
