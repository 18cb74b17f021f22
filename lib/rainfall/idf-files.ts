import { invalidArgument, invalidFile, messageOf, parseOptions, writeWhole } from '../core/index.js';
import { readText } from '../formats/index.js';
import { Idf, idfParametersSchema } from './idf.js';

/** Reads a parameter file, as {@link writeIdf} and idf_analysis write it. */
export async function readIdf(path: string): Promise<Idf> {
  const [yaml, text] = await Promise.all([import('yaml'), readText(path)]);
  let content: unknown;
  try {
    content = yaml.parse(text);
  } catch (error) {
    throw invalidFile(path, messageOf(error));
  }
  try {
    return new Idf(parseOptions(idfParametersSchema, content, 'parameters'));
  } catch (error) {
    throw invalidFile(path, messageOf(error));
  }
}

/** Writes the parameters in idf_analysis's YAML. */
export async function writeIdf(path: string, idf: Idf): Promise<void> {
  if (typeof path !== 'string' || !/\.ya?ml$/i.test(path))
    throw invalidArgument('path', 'a name that ends in .yaml', path);
  if (!(idf instanceof Idf)) throw invalidArgument('idf', 'an Idf', idf);
  const { stringify } = await import('yaml');
  // Python looks the ranges up by number, so their keys must not be quoted.
  const ranges = new Map(
    Object.entries(idf.parameters.parameters_final).map(([start, range]) => [Number(start), range]),
  );
  await writeWhole(path, stringify({ ...idf.parameters, parameters_final: ranges }));
}
