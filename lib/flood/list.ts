// Every feature of a flood, in the order in which they are laid.

import { boundaries } from './features/boundaries/boundaries.js';
import { closedEdge } from './features/boundaries/ponds.js';
import { forces } from './features/forces.js';
import { fluid, friction, wallFriction } from './features/friction.js';
import { gain } from './features/gain/gain.js';
import { roofs } from './features/gain/roofs.js';
import { inflows } from './features/inflows.js';
import { blocks, ground, mesh } from './features/kinds.js';
import { landCover } from './features/land-cover/land-cover.js';
import { localSteps } from './features/local-steps.js';
import { movingOutlines } from './features/moving/outlines.js';
import { movingPatches } from './features/moving/patches.js';
import { nonHydrostatic } from './features/non-hydrostatic.js';
import { numerics } from './features/numerics.js';
import { puddles } from './features/puddles.js';
import { secondaryFlow } from './features/secondary-flow.js';
import { sediment } from './features/sediment.js';
import { steepBed } from './features/steep-bed.js';
import { barriers } from './features/structures/barriers.js';
import { structures } from './features/structures/structures.js';
import { subgrid } from './features/subgrid.js';
import { turbulence } from './features/turbulence.js';
import { gauges } from './outputs/gauges.js';
import { hazards } from './outputs/hazards.js';
import { hydrographs } from './outputs/hydrographs.js';
import { narrows } from './outputs/narrows.js';
import { injectors } from './steering/injectors.js';

/** These take cells, or shape the ground. Partners follow them, then the blocks settle around them, and the water comes. */
export const ON_DRY_GROUND = [roofs, landCover, friction, boundaries, barriers, inflows, structures] as const;

export const IN_THE_WATER = [
  subgrid,
  closedEdge,
  narrows,
  hydrographs,
  gauges,
  hazards,
  injectors,
  sediment,
  gain,
  fluid,
  wallFriction,
  forces,
  puddles,
  turbulence,
  movingOutlines,
  movingPatches,
  secondaryFlow,
  steepBed,
  nonHydrostatic,
  numerics,
  localSteps,
] as const;

export const DECLARATIONS = [ground, mesh, blocks, ...ON_DRY_GROUND, ...IN_THE_WATER] as const;
