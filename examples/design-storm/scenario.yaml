# The 100-year storm of one hour falls on a small catchment, whose stream a road embankment holds back.
terrain: terrain.tif
roughness: 0.05
rain:
  storm: { idf: idf.yaml, returnPeriod: 100, type: euler-2, durationMinutes: 60 }
boundaries:
  - { name: outlet, side: east, type: free }
gauges:
  - { name: Behind the road, x: 410, y: 200 }
duration: 5400
output: { every: 300 }
