export { barrelOf, barrelShape, ringOf } from './barrels.js';
export { colebrook } from './colebrook.js';
export { hasInlet, inletOf } from './inlets.js';
export { type Layer, packLayers, type SectionShape, tabulate, type Wetted } from './layers.js';
