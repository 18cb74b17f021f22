import { formatNumber, niceTicks, paletteStops } from '../../cartography/index.js';
import type { Camera } from '../camera.js';
import { type ColorScale, withUnit } from '../color-scale.js';
import { element, refill } from './dom.js';

function rampOf(scale: ColorScale): HTMLElement {
  const [low, high] = scale.limits;
  const [under, over] = scale.exceeded;
  const share = (value: number): number => (value - low) / (high - low);
  // An end that stands for values beyond it says so, and pushes aside the ticks near it.
  const inner = niceTicks(low, high, 4).filter(
    (value) => !(under && share(value) < 0.15) && !(over && share(value) > 0.85),
  );
  const tick = (value: number, sign = ''): HTMLElement => {
    const label = element('span', {}, sign + formatNumber(value, 8));
    label.style.left = `${100 * share(value)}%`;
    return label;
  };
  const ramp = element('div', { className: 'ramp' });
  ramp.style.background = `linear-gradient(to right, ${paletteStops(scale.palette)})`;
  const ticks = [under && tick(low, '≤ '), ...inner.map((value) => tick(value)), over && tick(high, '≥ ')];
  return element(
    'div',
    {},
    element('b', {}, withUnit(scale)),
    ramp,
    element('div', { className: 'ticks' }, ...ticks),
  );
}

export function showLegend(parent: HTMLElement, scales: readonly ColorScale[]): void {
  const state = scales.map((scale) => [withUnit(scale), scale.palette, scale.limits, scale.exceeded]);
  parent.style.flexBasis = scales.length > 1 ? `${304 * scales.length}px` : '';
  refill(parent, state, () => scales.map(rampOf));
}

const LONGEST_BAR = 110;

export function showScaleBar(parent: HTMLElement, { metresPerPixel }: Camera): void {
  const most = LONGEST_BAR * metresPerPixel;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((multiple) => multiple * power <= most) ?? 1);
  refill(parent, metresPerPixel, () => {
    const bar = element('div');
    bar.style.width = `${metres / metresPerPixel}px`;
    return [metres >= 1000 ? `${formatNumber(metres / 1000)} km` : `${formatNumber(metres)} m`, bar];
  });
}
