# A pendulum whose pivot is shaken up and down at twice its natural frequency.
model:
  frequency: 2
  angles: [angle]
  equations:
    angle: speed
    speed: -0.1*speed - (1 + p*cos(2*t))*sin(angle)
studies:
  shaken:
    title: A shaken pendulum
    description: It can hang, swing, or go over the top once in each period.
    vary: {p: [0.05, 1.5]}
    switch_depth: 1
