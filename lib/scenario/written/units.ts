// The unit of each option. A description may give it in brackets, as "(m)", and a name may end in it. Most others mean
// the same wherever they stand, and are listed here: as `key`, `parent.key` or `parent.key@type`.

/** As `roughness` is: n in s/m^⅓, K in m^⅓/s, C in m^½/s or a height in m. */
const BY_LAW = 'that of the friction law';

const KEYS_BY_UNIT: Record<string, string> = {
  m: `x y xMin yMin xMax yMax dx dy x0 y0 cellSize coordinates point vertices outline points centre radius from to
    raise burn level depth height width length diameter crest sill opening top soffit ground invert outletInvert
    fromInvert toInvert rim bed bottom crown springing abutments station chainage banks sediment left right extend widen
    startLevel stopLevel startDepth stopDepth initialDepth wetDepth hideBelow trunnion opensAbove closesBelow least most
    pressureFrom pool startsAt stopsAt outlet rows rounding halfWidth roofRadius wallRadius lowerWallRadius channelRadius
    channelHalfWidth channelDiameter benchHeight sections.line insert.line boundaries.value@level boundaries.value@depth
    terrain`,
  s: 'time duration every gaugeInterval consolidationTime window seconds startUp runDown period ruleStep',
  min: 'durations',
  years: 'returnPeriod returnPeriods damageStartsAt',
  mm: 'depths',
  'm²': 'area shaftArea',
  'm/s': 'speed openingSpeed closingSpeed profileX profileY',
  'm²/s': 'turbulence.viscosity maxViscosity',
  'm³/s': 'discharge inflow release supply initialDischarge maxDischarge boundaries.value@discharge',
  'm²/s²': 'turbulentEnergy',
  'm²/s³': 'dissipation',
  'kg/m³': 'density',
  degrees: 'latitude direction frictionAngle reposeAngle dryReposeAngle degrees turn',
  Pa: 'stressY',
  '%': 'percent aepPercent aepPercents',
  's/m^⅓': 'manning wallRoughness links.roughness bankRoughness pavedRoughness perviousRoughness',
  [BY_LAW]: 'roughness roughness.default zones.value roughness.left roughness.channel roughness.right',
  'm^0.5/s': 'endCoefficient',
  '[m, m³/s]': 'structures.curve links.curve rating capacity boundaries.value@rating',
  '[m, m³]': 'volumes',
  'mm/h, for minutes': 'montana.a',
  'that of the map': 'classes classes.from',
  'that of its measure': 'when.value',
  'that of its formula':
    'polynomial power.coefficient links.coefficient@outlet sediment.coefficient@grass u w params gain',
  money: 'buildings.value',
  'money/m²': 'valuePerSquareMetre',
  '[m, share or money]': 'buildings.curve curves',
  '': `nx ny i j threads band nodata scale steps everySteps maxSteps maxZoom class code name municipality goodFlags chart
    landCover.classes zone.value zone raster domain roofs barrels walls priority order coefficient exponent contraction
    contractions expansion drag yarnell formLoss entranceLoss entryLoss exitLoss loss orifice weir sluice dragCoefficient
    trunnionPower openingPower headPower hazenWilliams froudeCap courant curveNumber moistureDeficit deficit sealed porosity
    relativeDensity criticalShields frictionFactor grading porePressure clogged evaporating paved smooth pavedToPervious
    perviousToPaved slope sideSlope sides shares progress setting curve monthly daily hourly weekend rainScale inflowScale
    roughnessScale b peakPosition pattern arealFactor climateFactor factor completeness tolerance strength
    boundaries.value@froude boundaries.value@normal-depth`,
};

const UNITS = new Map(
  Object.entries(KEYS_BY_UNIT).flatMap(([unit, keys]) =>
    keys.split(/\s+/).map((key) => [key, unit] as const),
  ),
);

const BY_ENDING: [RegExp, string][] = [
  [/mmPerHour$/i, 'mm/h'],
  [/mmPerDay$/i, 'mm/d'],
  [/PerHour$/, '1/h'],
  [/Mm$/, 'mm'],
  [/Seconds$/, 's'],
  [/Minutes$/, 'min'],
  [/Days$/, 'days'],
  [/Degrees$/, 'degrees'],
];

const STATED = /\((m[²³]?(?:\^0\.5)?(?:\/s²?)?|s|1\/s|Pa(?: s)?|degrees)\)/g;

/** Empty for a pure number, and undefined if nothing says. `types` are those of the entry that has the option. */
export function unitOf(path: string, types: readonly string[], description = ''): string | undefined {
  const names = path.replaceAll('[]', '').split('.');
  const [key, pair] = [1, 2].map((count) => names.slice(-count).join('.'));
  const stated = [...description.matchAll(STATED)].map(([, unit]) => unit).join(', or ');
  const closer = [...types.map((type) => `${pair}@${type}`), ...(pair === key ? [] : [pair])];
  return (
    (stated || undefined) ??
    closer.map((name) => UNITS.get(name)).find((unit) => unit !== undefined) ??
    UNITS.get(key) ??
    BY_ENDING.find(([ending]) => ending.test(key))?.[1]
  );
}
