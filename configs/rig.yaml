# The rig of Elmegård et al.: a steel cantilever with a mass, between two stops.
# SI units. Positions are measured from the clamp.
length: 0.161
youngs_modulus: 2e11
second_moment: 2.08e-12
area: 2.5e-5
density: 8000
mass: 0.2116
mass_position: 0.1275
stop_position: 0.071
gap: 1e-3
sensor_position: 0.1496  # Not in the paper: docs/model.md says how it is inferred.

# What the paper's authors fitted to their experiment. Each takes the place of the theory's value.
measured:
  frequency: 7.75
  xi: 0.03
  alpha: 5.9
  beta: 0.885
  nu: 1
  gap: 0.85e-3
  forcing_ratio: 1.5
