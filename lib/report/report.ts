import { createRequire } from 'node:module';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { type EmbeddedRun, formatNumber, formatTime, type RunDescription } from '../cartography/index.js';
import { writeWhole } from '../core/index.js';
import type { Grid } from '../raster/index.js';
import { Results } from '../results/index.js';
import { embedRun } from './embed.js';
import { mapFigures, timeFigure } from './figures.js';
import { html, Markup, pageOf, table } from './markup.js';
import { fixed } from './numbers.js';
import { gaugeSection, hydrographSection } from './readings.js';
import { nameOf, Run } from './run.js';
import { REPORT_STYLE } from './style.js';
import { readSummary, type Summary } from './summary.js';

/** The viewer's script, the styles and the words around the map. */
const RESERVED_BYTES = 120_000;
const LONGEST_SETTINGS = 100_000;
const VOLUMES: Record<string, string> = { initial: 'At the start', stored: 'Stored at the end' };

function opening(name: string, summary: Summary, { dx, dy, crs }: Grid): Markup {
  const { ended, error, time, warnings } = summary;
  const percent = 100 * Math.abs(summary.balance.error);
  const facts = [
    [ended === 'steady' ? 'Steady after' : 'Simulated time', formatTime(time)],
    ['Cells', `${fixed(summary.cells, 0)} of ${formatNumber(dx, 3)} × ${formatNumber(dy, 3)} m`],
    ['Steps', fixed(summary.steps, 0)],
    ['Volume error', percent < 1e-3 ? '< 0.001 %' : `${fixed(percent, 3)} %`],
    ['Warnings', warnings.length === 0 ? 'none' : String(warnings.length)],
    ...(crs && crs.length < 40 ? [['Coordinates', crs]] : []),
  ];
  const stopped =
    ended === 'failed' ? 'The run failed' : ended === 'interrupted' && 'The run was interrupted';
  return html`<header><p>Flood model report</p><h1>${name}</h1></header>
<dl>${facts.map(([term, value]) => html`<div><dt>${term}</dt><dd>${value}</dd></div>`)}</dl>
${stopped && html`<p class="alert stopped"><b>${stopped} at ${formatTime(time)}, so these results are incomplete.</b> ${error}</p>`}
${warnings.length > 0 && html`<div class="alert"><b>Warnings</b><ul>${warnings.map((warning) => html`<li>${warning}</li>`)}</ul></div>`}`;
}

function animation(
  whole: RunDescription,
  { embedded, stride }: { embedded: EmbeddedRun; stride: number },
): Markup {
  const { nx, ny, dx, dy } = whole.grid;
  const thinning = [
    embedded.times.length < whole.times.length &&
      `${embedded.times.length} of the ${whole.times.length} records`,
    stride > 1 && `one cell in ${stride} each way, so narrow features may be missed`,
  ].filter((words) => words !== false);
  const data = JSON.stringify(embedded).replaceAll('<', '\\u003c');
  return html`<div id="map" style="--shape: ${((ny * dy) / (nx * dx)).toFixed(3)}"><noscript>The animated map needs JavaScript.</noscript></div>
<script id="run" type="application/json">${new Markup(data)}</script>
<p class="note">Drag to pan, and click a cell for its history; the wheel then zooms.
${thinning.length > 0 && html`To keep this file small, the map holds ${thinning.join(' and ')}. <code>freshet view</code> shows them all.`}</p>`;
}

async function ledger({ balance, exchanges, time }: Summary, results: Results): Promise<Markup> {
  const { error, ...volumes } = balance;
  const named = (key: string): string => VOLUMES[key] ?? key[0].toUpperCase() + key.slice(1);
  const shown = Object.keys(volumes).filter((key) => volumes[key] !== 0 || key in VOLUMES);
  const rows = [
    ...shown.map((key) => [named(key), fixed(volumes[key])]),
    [
      'Error, as a share of all that entered',
      Number.isNaN(error) ? '–' : formatNumber(error, 2).replaceAll('-', '−'),
    ],
  ];
  const series = shown
    .filter((key) => key !== 'initial' && results.seriesNames.includes(`balance.${key}`))
    .map((key) => ({
      name: key === 'stored' ? 'Stored' : named(key),
      x: results.times,
      y: results.series(`balance.${key}`),
    }));
  const places = exchanges.map(({ name, type, inflow, outflow, unmet }) => [
    name,
    type,
    fixed(inflow),
    fixed(outflow),
    fixed(unmet),
  ]);
  return html`<h2>Water balance</h2><div class="figures"><div>${table(['Water', 'Volume (m³)'], rows)}
${places.length > 0 && table(['Where', 'Type', 'In (m³)', 'Out (m³)', 'Unmet (m³)'], places, 2)}</div>
${series.length > 0 && results.times.length > 1 && (await timeFigure('Volumes since the start', 'Volume (m³)', series, time))}</div>`;
}

function closing({ settings, solverSeconds, simd, threads }: Summary): Markup {
  const { version } = createRequire(import.meta.url)('../../package.json');
  const lines = Object.entries(settings).map(([key, value]) => {
    const inline = (item: unknown): string => stringify(item, { collectionStyle: 'flow', lineWidth: 0 });
    const isList = Array.isArray(value) && value.some((item) => typeof item === 'object');
    return isList
      ? `${key}:\n${value.map((item) => `  - ${inline(item)}`).join('')}`
      : `${key}: ${inline(value)}`;
  });
  const text = lines.join('');
  return html`<h2>Settings</h2><pre>${text.slice(0, LONGEST_SETTINGS)}${text.length > LONGEST_SETTINGS && '…\nThe rest is in summary.json.'}</pre>
<footer>Computed by freshet ${version} in ${formatNumber(solverSeconds, 3)} s (${simd}, threads: ${threads}).</footer>`;
}

/** Writes report.html from the files that a run left in a folder, and returns its path. */
export async function writeReport(folder: string, { maxBytes = 12e6 } = {}): Promise<string> {
  const summary = await readSummary(join(folder, 'summary.json'));
  const results = await Results.open(folder);
  const run = await Run.of(results);
  const whole = run.describe(nameOf(folder), '', summary.gauges);
  const maps = await mapFigures(run, whole);
  const rest = html`${maps.length > 0 && html`<h2>Hazard maps</h2><div class="figures">${maps}</div>`}
${whole.maps.length > maps.length && html`<p class="note">The list above the animated map offers all ${whole.maps.length} hazard maps.</p>`}
${await gaugeSection(folder, summary)}
${await hydrographSection(folder, summary)}
${await ledger(summary, results)}
${closing(summary)}`;
  const room = Math.max(maxBytes / 10, maxBytes - Buffer.byteLength(rest.text) - RESERVED_BYTES);
  const body = html`${opening(whole.name, summary, results.grid)}\n${animation(whole, await embedRun(run, whole, room))}\n${rest}`;
  const path = join(folder, 'report.html');
  await writeWhole(
    path,
    await pageOf({
      title: `${whole.name} – flood model report`,
      style: REPORT_STYLE,
      body,
      connect: "'none'",
    }),
  );
  return path;
}
