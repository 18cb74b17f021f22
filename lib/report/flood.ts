import { type EmbeddedRun, formatNumber, type RunDescription } from '../cartography/index.js';
import { Results } from '../results/index.js';
import { backdropOf } from './display.js';
import { networkUnderFlood } from './drainage.js';
import { embedRun } from './embed.js';
import { mapFigures } from './figures.js';
import { dataOf, html, type Markup } from './markup.js';
import { fixed } from './numbers.js';
import { ledger, type ReportBody } from './parts.js';
import { gaugeSection, hydrographSection } from './readings.js';
import type { Reel } from './reel.js';
import { type MapSampler, nameOf, Run } from './run.js';
import { displayOf, floodSummarySchema, readSummary } from './summary.js';

/** The viewer's script, the styles and the words around the map. */
export const RESERVED_BYTES = 135_000;

export function animation(whole: RunDescription, embedded: EmbeddedRun): Markup {
  const { stride } = embedded;
  const { nx, ny, dx, dy } = whole.grid;
  const thinning = [
    embedded.times.length < whole.times.length &&
      `${embedded.times.length} of the ${whole.times.length} records`,
    stride > 1 && `one cell in ${stride} each way, so narrow features may be missed`,
  ].filter((words) => words !== false);
  return html`<div id="map" style="--shape: ${((ny * dy) / (nx * dx)).toFixed(3)}"><noscript>The animated map needs JavaScript.</noscript></div>
${dataOf('run', embedded)}
<p class="note">${whole.times.length > 0 ? 'Drag to pan, and click a cell for its history' : 'Drag to pan, and click the map'}; the wheel then zooms. On a touch screen, tap to read and use two fingers to move.
${thinning.length > 0 && html`To keep this file small, the map holds ${thinning.join(' and ')}. <code>freshet view</code> shows them all.`}</p>`;
}

export const floodReport = async (
  folder: string,
  room: number,
  reel?: Reel,
  drawMap?: MapSampler,
): ReturnType<ReportBody> => {
  const summary = await readSummary(folder, floodSummarySchema);
  const results = await Results.open(folder);
  const run = await Run.of(results, displayOf(summary, folder), drawMap);
  const { markup, image, tileServer } = await backdropOf(run.display, results.grid);
  const whole = run.describe(nameOf(folder), '', summary.gauges);
  const maps = await mapFigures(run, whole, image);
  const rest = html`${markup}${maps.length > 0 && html`<h2>Hazard maps</h2><p class="note">Land where the water stayed under ${formatNumber(whole.wetDepth)} m is not coloured.</p><div class="figures">${maps}</div>`}
${whole.maps.length > maps.length && html`<p class="note">The list above the animated map offers all ${whole.maps.length} hazard maps.</p>`}
${await networkUnderFlood(folder, room / 4)}
${await gaugeSection(folder, summary)}
${await hydrographSection(folder, summary)}
${await ledger(summary, results)}`;
  const left = Math.max(room / 10, room - Buffer.byteLength(rest.text) - RESERVED_BYTES);
  const { dx, dy, crs } = results.grid;
  const size = `${formatNumber(dx, 3)} × ${formatNumber(dy, 3)} m`;
  const isMesh = 'mesh' in summary.settings;
  const kind = results.isOfSubgrid
    ? `${isMesh ? 'faces ' : ''}on pixels of`
    : isMesh
      ? 'faces, mapped at'
      : 'of';
  return {
    facts: [
      ['Cells', `${fixed(summary.cells, 0)} ${kind} ${size}`],
      ...(crs && crs.length < 40 ? [['Coordinates', crs]] : []),
    ],
    body: html`${animation(whole, await embedRun(run, whole, left, reel))}\n${rest}`,
    hasViewer: true,
    tileServer,
  };
};
