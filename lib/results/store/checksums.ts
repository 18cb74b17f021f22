import { invalidFile } from '../../core/index.js';
import type { Files } from '../zarr/files.js';
import { crc32c, stampOf } from '../zarr/shard.js';
import { bytesOf, Tiling } from '../zarr/tiles.js';
import { fieldKey, listOf, type Manifest, STAMPS } from './manifest.js';

/** `before` is the checksum of the earlier values. Every NaN counts alike, as runtimes differ in its bits. */
export const checksumOfValues = (values: readonly number[], before = 0): number =>
  crc32c(
    bytesOf(Float64Array.from(values, (value) => (Number.isNaN(value) ? Number.MAX_VALUE : value))),
    before,
  );

/** Refuses a series that is not as it was written. Without a checksum, only the times can show that. */
export function checkSeries(
  { path }: Files,
  { checksums }: Manifest,
  name: string,
  values: readonly number[],
): void {
  const isSound = checksums
    ? checksumOfValues(values) === (checksums.series[name] ?? 0)
    : name !== 'time' || values.every((time, k) => time > (values[k - 1] ?? -Infinity));
  if (isSound) return;
  const cause = checksums ? `its series ${name} fails the checksum` : 'its times are missing or do not rise';
  throw invalidFile(path, `it is damaged: ${cause}`);
}

/** The stamp that a field's shard had when its record was written, if the store keeps them. */
export async function stampOfRecord(
  files: Files,
  { fields, checksums }: Manifest,
  name: string,
  record: number,
): Promise<number | undefined> {
  if (!checksums) return undefined;
  const names = Object.keys(fields);
  const bytes = await files.withFile(STAMPS, (read) =>
    read(4 * (record * names.length + names.indexOf(name)), 4),
  );
  if (bytes.length < 4) throw invalidFile(`${files.path}/${STAMPS}`, 'it is cut short');
  return bytes.readUInt32LE();
}

/** The stamps of the first records as they are now, for a store that was written without any. */
export async function stampsOfRecords(files: Files, manifest: Manifest, records: number): Promise<Buffer> {
  const tiling = listOf(manifest) ?? new Tiling(manifest.grid, manifest.tile);
  const stamps: number[] = [];
  for (let record = 0; record < records; record++) {
    for (const name of Object.keys(manifest.fields))
      stamps.push(await files.withFile(fieldKey(name, record, manifest), (read) => stampOf(read, tiling)));
  }
  return bytesOf(Uint32Array.from(stamps));
}
