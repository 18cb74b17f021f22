# A workshop with a car park, on loam.
name: Workshop
areas:
  - { name: Hall, landUse: water-and-roofs, area: 1500 }
  - { name: Car park, landUse: drained-paving, area: 0.08 ha }
  - { name: Lawn, landUse: grasslands, area: 500 }
rainfall: { idf: idf.yaml, returnPeriod: 25 }
infiltration: { area: 120, conductivity: 36 mm/h }
outflowLitresPerSecondPerHectare: 5
climate: { warming: 2 }
