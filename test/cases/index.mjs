import drift from './drift-closed-forms.mjs';
import bends from './flood-bends.mjs';
import blocks from './flood-blocks.mjs';
import channels from './flood-channels.mjs';
import closedForms from './flood-closed-forms.mjs';
import coupled from './flood-coupled.mjs';
import drained from './flood-drained.mjs';
import forces from './flood-forces.mjs';
import friction from './flood-friction.mjs';
import onMesh from './flood-mesh.mjs';
import moving from './flood-moving.mjs';
import oblique from './flood-oblique.mjs';
import observed from './flood-observed.mjs';
import otherCells from './flood-other-cells.mjs';
import sediment from './flood-sediment.mjs';
import steep from './flood-steep.mjs';
import structures from './flood-structures.mjs';
import subgrid from './flood-subgrid.mjs';
import waves from './flood-waves.mjs';
import riverClosedForms from './river-closed-forms.mjs';
import riverObserved from './river-observed.mjs';

/** What `npm test` runs: the plain closed forms. The project `validation` has all others. */
export const quick = [...closedForms, ...structures, ...friction, ...forces, ...riverClosedForms];

export default [
  ...closedForms,
  ...channels,
  ...oblique,
  ...observed,
  ...structures,
  ...friction,
  ...forces,
  ...sediment,
  ...waves,
  ...moving,
  ...steep,
  ...bends,
  ...subgrid,
  ...blocks,
  ...onMesh,
  ...otherCells,
  ...coupled,
  ...drained,
  ...riverClosedForms,
  ...riverObserved,
  ...drift,
];
