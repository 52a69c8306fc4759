# The bracket of bracket.inp on a shaken base, with a rubber stop under its tip. SI units.
# `ccx bracket` writes the matrices; docs/structure-tutorial.md goes through it.
model:
  frequency: 2*pi*f
  structure:
    mass: bracket.mas
    stiffness: bracket.sti
    damping: {stiffness: 5e-5}
    points:
      tip: {node: 27, direction: z}
    forces:
      tip: k*max(-gap - tip, 0)
    loads:
      - {base: z, acceleration: a*cos(2*pi*f*t)}
parameters: {a: 20, k: 1e4, gap: 3e-4, log10_p: inf}
studies:
  response:
    vary: {f: [100, 200]}
