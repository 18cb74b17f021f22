export const QUANTITIES = [
  'discharge',
  'length',
  'unit-discharge',
  'velocity',
  'rain-rate',
  'dimensionless',
] as const;

/** What the values of a series measure. */
export type Quantity = (typeof QUANTITIES)[number];
