# The paper's beam above its resonance, with every periodic motion that it can settle on.
model: impacting_beam
studies:
  subharmonics:
    vary: {Omega: [0.5, 5]}
    period_multiple: all
    at: {Omega: [3, 4]}
    basins: {x: [-3, 3], v: [-8, 8]}
