model: impacting_beam
studies:
  subharmonics:
    title: Subharmonics of the beam
    description: >-
      The paper's beam above its resonance, with every periodic motion that it can settle on. The
      paper shows only the response of one period.
    vary: {Omega: [0.5, 5]}
    period_multiple: all
    at: {Omega: [3, 4]}
    basins: {x: [-3, 3], v: [-8, 8]}
