import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { FreshetError, messageOf } from '../core/index.js';

interface Image {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
  asPng(): Uint8Array;
}

async function load() {
  const { resolve } = createRequire(import.meta.url);
  const [{ initWasm, Resvg }, wasm, font] = await Promise.all([
    import('@resvg/resvg-wasm'),
    readFile(resolve('@resvg/resvg-wasm/index_bg.wasm')),
    readFile(resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')),
  ]);
  // The host may use resvg too, which can be started only once.
  await initWasm(wasm).catch((error) => {
    if (!messageOf(error).includes('Already initialized')) throw error;
  });
  return { Resvg, font };
}

let loading: ReturnType<typeof load> | undefined;

/** Draws an SVG in the packaged font, so that it looks the same on every machine. */
export async function rasterise<T>(svg: string, scale: number, take: (image: Image) => T): Promise<T> {
  loading ??= load();
  const { Resvg, font } = await loading;
  const owned: { free(): void }[] = [];
  try {
    const drawing = new Resvg(svg, {
      background: 'white',
      fitTo: { mode: 'zoom', value: scale },
      font: { fontBuffers: [font], defaultFontFamily: 'DejaVu Sans' },
    });
    owned.push(drawing);
    const image = drawing.render();
    owned.push(image);
    return take(image);
  } catch (error) {
    throw new FreshetError('INVALID_ARGUMENT', `cannot draw the SVG: ${messageOf(error)}`, { cause: error });
  } finally {
    for (const part of owned) part.free();
  }
}
