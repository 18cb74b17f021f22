// The closed forms of the features, on the other kinds of cells and with the same targets.

import { BLOCKS, TRIANGLES } from './cells.mjs';
import { casesOn as bends } from './flood-bends.mjs';
import { casesOn as forces } from './flood-forces.mjs';
import { casesOn as friction } from './flood-friction.mjs';
import { casesOn as sediment } from './flood-sediment.mjs';
import { casesOn as structures } from './flood-structures.mjs';

export default [BLOCKS, TRIANGLES].flatMap((cells) =>
  [structures, friction, forces, sediment, bends]
    .flatMap((casesOn) => casesOn(cells))
    .map(({ name, measure }) => ({ name: `${name}, ${cells.name}`, measure })),
);
