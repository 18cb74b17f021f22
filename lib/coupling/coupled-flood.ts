import * as z from 'zod';
import { invalidArgument, optionsObject, parseOptions, valueThat } from '../core/index.js';
import type { Drainage, StreetOptions } from '../drainage/index.js';
import { Flood, type FloodOptions, type Partner } from '../flood/index.js';
import type { River } from '../river/index.js';
import { riversSchema } from './options.js';
import { Rivers } from './rivers.js';

/** What a {@link CoupledFlood} is made from: rivers, a pipe network, or both. */
export type CoupledFloodOptions = FloodOptions & {
  rivers?: z.input<typeof riversSchema>;
  drainage?: StreetOptions & { network: Drainage };
};

const partnersSchema = optionsObject({
  rivers: riversSchema.default([]),
  // The network checks the other keys itself, so that a flood without one need not load its code.
  drainage: z
    .looseObject({ network: valueThat<Drainage>('a Drainage', (value) => 'underStreets' in Object(value)) })
    .optional(),
}).refine(({ rivers, drainage }) => rivers.length > 0 || drainage, {
  path: ['rivers'],
  error: 'expected at least one river, or drainage',
});

/** What a flood has that its rivers know nothing of. */
function warningsOf({ fluid, sediment }: FloodOptions): string[] {
  return [
    fluid &&
      'fluid: the rivers carry water. What leaves them turns into the fluid, and what enters them into water. It crosses ' +
        'their banks and ends as water would, so fluid that lies at rest above a bank drains into the river there.',
    sediment &&
      "sediment: the rivers' beds are fixed, and no bed load enters or leaves them. So their water spills clear and " +
        'scours the ground behind the banks, and the load of water that returns settles before them.',
  ].filter((warning) => typeof warning === 'string');
}

/**
 * A {@link Flood} that trades water with 1D rivers, over their banks and at their ends, and with a pipe network. It
 * steps them: read them as usual, but run only the flood.
 */
export class CoupledFlood extends Flood {
  /** By name. */
  readonly rivers: Readonly<Record<string, River>>;

  /** The pipe network, if it has one. */
  readonly drainage: Drainage | undefined;

  constructor(options: CoupledFloodOptions) {
    const { rivers: list, drainage: pipes, ...own } = Object(options);
    const { rivers, drainage } = parseOptions(partnersSchema, { rivers: list, drainage: pipes }, 'options');
    const partner = new Rivers(rivers);
    const named = rivers.map(({ river }, k) => ({ name: partner.names[k], river }));
    const partners: Partner[] = rivers.length > 0 ? [partner] : [];
    if (drainage) {
      if (partner.names.includes('drainage'))
        throw invalidArgument('rivers', 'a name other than that of the pipes', 'drainage');
      const { network, ...streets } = drainage;
      partners.push(network.underStreets(streets, named, own.rain));
    }
    super(drainage?.rainOn === 'catchments' ? { ...own, rain: undefined } : own, { partners });
    partner.bind(this.model.setup.rivers ?? [], this.model);
    this.rivers = Object.fromEntries(named.map(({ name, river }) => [name, river]));
    this.drainage = drainage?.network;
    if (rivers.length > 0) this.model.site.warnings.push(...warningsOf(own));
    if (drainage && (own.fluid || own.sediment))
      this.model.site.warnings.push('drainage: the pipes carry clear water, whatever the flood does.');
  }
}
