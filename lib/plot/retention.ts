import { SERIES_COLOURS } from '../cartography/index.js';
import { invalidArgument, writeWhole } from '../core/index.js';
import {
  type BasinSweep,
  basinStorm,
  type ReportTable,
  type RetentionBasin,
  reportOf,
  siteOf,
  surfacesOf,
  volumeBalance,
} from '../retention/index.js';
import { plotChart } from './chart.js';
import { Figure } from './figure.js';
import { plotRain } from './rainfall.js';
import { escaped, svgText, textWidth } from './svg.js';

/** The figures of a basin's report. */
export interface BasinFigures {
  /** A Chicago storm of the design duration. */
  hyetograph: Figure;
  /** Runoff, outflow and their difference, against the duration of the rain. */
  volumeBalance: Figure;
  /** Each surface's area, and the part of it that sheds rain. */
  landUse: Figure;
}

const [WIDTH, ROW] = [720, 30];

/** Named bars, one to a row, each with a darker part. */
function plotBars(
  title: string,
  bars: { name: string; whole: number; part: number; note: string }[],
): Figure {
  const left = Math.min(300, Math.max(...bars.map(({ name }) => textWidth(name)))) + 24;
  const room = WIDTH - left - Math.max(...bars.map(({ note }) => textWidth(note))) - 24;
  const scale = room / (Math.max(...bars.map(({ whole }) => whole)) || 1);
  const rows = bars.map(({ name, whole, part, note }, k) => {
    const y = 40 + k * ROW;
    const bar = (size: number, opacity: number): string =>
      `<rect x="${left}" y="${y}" width="${size * scale}" height="20" fill="${SERIES_COLOURS[0]}" opacity="${opacity}"/>`;
    const label = name.length > 42 ? `${name.slice(0, 41)}…` : name;
    return (
      svgText(12, y + 14, label) +
      bar(whole, 0.25) +
      bar(part, 0.85) +
      svgText(left + whole * scale + 8, y + 14, note)
    );
  });
  const height = 48 + bars.length * ROW;
  return new Figure(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" ` +
      `font-family="DejaVu Sans, sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>` +
      `<g font-size="14">${svgText(12, 22, title)}</g>${rows.join('')}</svg>`,
  );
}

/** Draws a basin's design storm, volume balance and land use. */
export async function plotBasin(basin: RetentionBasin): Promise<BasinFigures> {
  const { minutes, inflow, outflow, stored } = volumeBalance(basin);
  const storm = basinStorm(basin);
  const x = minutes.map((each) => each / 60);
  const bars = surfacesOf(siteOf(basin.options).site).map(({ label, area, coefficient }) => ({
    name: label,
    whole: area,
    part: area * coefficient,
    note: `${Math.round(area)} m² × ${coefficient}`,
  }));
  return {
    hyetograph: await plotRain(storm, {
      title: `Chicago storm of the design duration: ${storm.totalMm.toFixed(1)} mm`,
    }),
    volumeBalance: await plotChart({
      title: 'Volume balance',
      series: [
        { name: 'Runoff', x, y: inflow },
        { name: 'Outflow', x, y: outflow },
        { name: 'To store', type: 'area', x, y: stored },
        {
          name: `Design: ${basin.volume.toFixed(1)} m³`,
          type: 'points',
          x: [basin.designDuration / 3600],
          y: [basin.volume],
          color: 'black',
        },
      ],
      x: { label: 'Duration of the rain (h)' },
      y: { label: 'Volume (m³)' },
    }),
    landUse: plotBars('Land use: area, and its weighted part (dark)', bars),
  };
}

/** The volume against the swept value: a curve for numbers, and bars for text. */
export async function plotBasinSweep(sweep: BasinSweep): Promise<Figure> {
  if (!(sweep?.rows?.length > 0)) throw invalidArgument('sweep', 'the result of sweepRetentionBasin', sweep);
  const title = `Volume by ${sweep.parameter}`;
  if (sweep.rows.some(({ value }) => typeof value !== 'number'))
    return plotBars(
      title,
      sweep.rows.map(({ value, basin: { volume } }) => ({
        name: String(value),
        whole: volume,
        part: volume,
        note: `${volume.toFixed(1)} m³`,
      })),
    );
  const rows = sweep.rows.toSorted((a, b) => Number(a.value) - Number(b.value));
  const [x, y] = [rows.map(({ value }) => Number(value)), rows.map(({ basin }) => basin.volume)];
  const [color] = SERIES_COLOURS;
  return plotChart({
    title,
    series: [
      { x, y, color },
      { type: 'points', x, y, color },
    ],
    x: { label: sweep.parameter, log: x[0] > 0 && x[x.length - 1] >= 50 * x[0] },
    y: { label: 'Volume (m³)' },
  });
}

const STYLE = `body{font:15px/1.5 system-ui,sans-serif;max-width:740px;margin:2em auto;padding:0 1em;color:#1c2630}
table{border-collapse:collapse;width:100%}td,th{padding:.25em .6em;border-bottom:1px solid #d5dbe0;text-align:left}
.figures :is(td,th)+:is(td,th){text-align:right}img{max-width:100%;margin-top:1.5em}
.warning{background:#fff3d6;border-left:4px solid #d9922b;padding:.5em .8em}`;

function htmlTable({ title, hasHeader, rows }: ReportTable): string {
  const lines = rows.map((cells, k) => {
    const tag = hasHeader && k === 0 ? 'th' : 'td';
    return `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join('')}</tr>`;
  });
  return `<h2>${title}</h2>\n<table${hasHeader ? ' class="figures"' : ''}>\n${lines.join('\n')}\n</table>`;
}

/** Writes one HTML file, with its figures inside it. */
export async function writeBasinReport(
  path: string,
  basin: RetentionBasin,
  sweep?: BasinSweep,
): Promise<void> {
  if (typeof path !== 'string' || !/\.html?$/i.test(path))
    throw invalidArgument('path', 'a name that ends in .html', path);
  const { title, tables, warnings } = reportOf(basin, sweep);
  const { hyetograph, volumeBalance, landUse } = await plotBasin(basin);
  const figures: Record<string, Figure | undefined> = {
    Result: volumeBalance,
    Site: landUse,
    Rain: hyetograph,
    Sweep: sweep && (await plotBasinSweep(sweep)),
  };
  const sections = tables.map((table) => {
    const svg = figures[table.title]?.svg;
    const image =
      svg &&
      `\n<img alt="Figure: ${table.title}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}">`;
    return htmlTable(table) + (image ?? '');
  });
  const page = [
    `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">`,
    `<title>${escaped(title)}</title>\n<style>${STYLE}</style>\n<h1>${escaped(title)}</h1>`,
    ...warnings.map((text) => `<p class="warning">${escaped(text)}</p>`),
    ...sections,
  ];
  await writeWhole(path, `${page.join('\n')}\n</html>\n`);
}
