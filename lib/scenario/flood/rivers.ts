import { dirname } from 'node:path';
import * as z from 'zod';
import { checkWritableName, FreshetError, nameOnDisk, oneOf, optionsObject } from '../../core/index.js';
import { linksShape } from '../../coupling/index.js';
import { isRecord, readDocument, within } from '../../formats/index.js';
import type { River } from '../../river/index.js';
import { underKey } from '../../stepping/index.js';
import type { Calendar } from '../calendar.js';
import { locate, surveySeries } from '../files.js';

export const riversSchema = z
  .array(
    optionsObject({
      river: oneOf("a river's scenario file, or its keys", [
        z.string().min(1),
        z.record(z.string(), z.unknown()),
      ]),
      ...linksShape,
    }),
  )
  .default([])
  .describe('1D rivers that trade water with the flood');

type Keys = Record<string, unknown>;

/** Lends the keys of a river to `use`, with the folder of its files. */
async function withKeys<Result>(
  given: string | Keys,
  folder: string,
  use: (keys: Keys, from: string) => Promise<Result>,
): Promise<Result> {
  if (typeof given !== 'string') return use(given, folder);
  const document = await readDocument(locate(folder, given));
  return within(document, () => use(document.content, dirname(document.path)));
}

/** The series of rivers share the flood's calendar. What is wrong with the list is reported when it is checked. */
export async function surveyRivers(list: unknown, folder: string, calendar: Calendar): Promise<void> {
  for (const [k, entry] of Array.isArray(list) ? list.entries() : []) {
    const river: unknown = Object(entry).river;
    if (!isRecord(river) && !(typeof river === 'string' && river)) continue;
    const schema = await (await import('../river/load.js')).schemaOf();
    await underKey(`rivers[${k}].river`, () =>
      withKeys(river, folder, async (keys, from) => {
        calendar.propose(keys.start);
        await surveySeries(schema, keys, from, calendar);
      }),
    );
  }
}

/** A file of its own may say how it runs alone; here the flood decides. */
async function riverOf(given: string | Keys, folder: string, calendar: Calendar): Promise<River> {
  const { loadRiver } = await import('../river/load.js');
  if (typeof given !== 'string') {
    const idle = ['start', 'duration', 'steps', 'output', 'landmarks', 'threads'].find((key) => key in given);
    if (idle) throw new FreshetError('INVALID_ARGUMENT', `${idle}: a coupled river has none of its own`);
  }
  return withKeys(given, folder, async ({ model: _, ...keys }, from) => {
    const { river, steady } = await loadRiver(keys, from, { ofFlood: calendar });
    if (steady) await river.steady(steady === true ? {} : steady);
    return river;
  });
}

/** Each river's results go into a folder of its name. */
function checkNames(names: readonly string[]): void {
  for (const name of names) {
    checkWritableName(name);
    const twin = names.find((other) => other !== name && nameOnDisk(other) === nameOnDisk(name));
    if (twin)
      throw new FreshetError('INVALID_ARGUMENT', `rivers: "${name}" and "${twin}" would share a folder`);
  }
}

export async function loadRivers(list: z.output<typeof riversSchema>, folder: string, calendar: Calendar) {
  checkNames(list.flatMap(({ name }) => name ?? []));
  const rivers = [];
  for (const [k, { river, ...links }] of list.entries())
    rivers.push({
      ...links,
      river: await underKey(`rivers[${k}].river`, () => riverOf(river, folder, calendar)),
    });
  return rivers;
}
