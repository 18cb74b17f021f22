import { FreshetError, invalidArgument } from '../core/index.js';
import { centreX, centreY, describeCell, describeGrid, sameCells } from './grid.js';
import { emptyLayer, floatTypeFor, type Layer, realsOf, sharedCrs } from './layer.js';

/** Refuses a second raster whose cells are not those of the first, block for block. */
export function requireSameCells(own: readonly Layer[], other: readonly Layer[], name: string): void {
  if (other.length !== own.length) throw invalidArgument(name, `${own.length} block(s)`, other.length);
  own.forEach(({ grid }, k) => {
    sharedCrs([grid.crs, other[k].grid.crs], name);
    if (sameCells(grid, other[k].grid)) return;
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${name}${own.length > 1 ? `.blocks[${k}]` : ''}: expected ${describeGrid(grid)}; ` +
        `got ${describeGrid(other[k].grid)}. Resample it to the same grid first.`,
    );
  });
}

/** Applies a function to the cells that are valid in both. A result that is not finite is missing. */
export function combine(
  layer: Layer,
  other: Layer | number,
  operate: (a: number, b: number) => number,
  unit?: string,
): Layer {
  const isNumber = typeof other === 'number';
  const result = emptyLayer(layer.grid, floatTypeFor(isNumber ? [layer] : [layer, other]), unit);
  const { data } = result;
  const first = realsOf(layer);
  const [second, stride] = isNumber ? [Float64Array.of(other), 0] : [realsOf(other), 1];
  for (let cell = 0; cell < data.length; cell++) {
    const a = first[cell];
    const b = second[cell * stride];
    if (Number.isNaN(a) || Number.isNaN(b)) continue;
    const value = operate(a, b);
    if (typeof value !== 'number') throw notANumber(layer, cell, value);
    data[cell] = value;
    if (!Number.isFinite(data[cell])) data[cell] = NaN;
  }
  return result;
}

/** Applies a function to each valid cell and its centre. A result that is not finite is missing. */
export function mapCells(layer: Layer, operate: (value: number, x: number, y: number) => number): Layer {
  const { grid } = layer;
  const result = emptyLayer(grid, floatTypeFor([layer]));
  const { data } = result;
  const values = realsOf(layer);
  for (let j = 0, cell = 0; j < grid.ny; j++) {
    const y = centreY(grid, j);
    for (let i = 0; i < grid.nx; i++, cell++) {
      if (Number.isNaN(values[cell])) continue;
      const value = operate(values[cell], centreX(grid, i), y);
      if (typeof value !== 'number') throw notANumber(layer, cell, value);
      data[cell] = value;
      if (!Number.isFinite(data[cell])) data[cell] = NaN;
    }
  }
  return result;
}

const notANumber = (layer: Layer, cell: number, value: unknown): FreshetError =>
  invalidArgument(`result for ${describeCell(layer.grid, cell)}`, 'a number', value);
