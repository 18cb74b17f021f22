# A flood wave of one hour runs down a valley and into a town.
terrain: terrain.tif
edits:
  - { polygons: houses.geojson, raise: 6 }
roughness:
  default: 0.04
  zones:
    - { polygons: town.geojson, value: 0.02 }
boundaries:
  - { name: upstream, side: west, type: discharge, value: [[0, 30], [1200, 320], [3600, 30]] }
  - { name: downstream, side: east, type: normal-depth, value: 0.003 }
gauges:
  - { name: Market square, x: 570, y: 300 }
  - { name: River, x: 600, y: 200 }
  - { name: Hillside, x: 600, y: 460 }
duration: 3600
output: { every: 60 }
