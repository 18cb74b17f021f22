import type { Reals } from '../../native/index.js';
import { Raster } from '../../raster/index.js';
import type { Site } from '../cells/site.js';

/**
 * A model's fields as rasters. Where the cells are those of the maps, they are the fields themselves. Elsewhere each is
 * drawn when it is first asked for, and again only if the water has moved since.
 */
export class Pictures {
  readonly #site: Site;
  readonly #drawn = new Map<string, { raster: Raster<Reals>; isStale: boolean }>();

  constructor(
    site: Site,
    readonly fields: Readonly<Record<string, { values: Reals; unit: string }>>,
  ) {
    this.#site = site;
    // Before any ground moves, so that a resumed run has the same.
    void site.drawing?.anchors;
  }

  get(name: string): Raster<Reals> {
    const { values, unit } = this.fields[name];
    const site = this.#site;
    const draw = (map?: Reals): Reals =>
      site.drawing?.whole(site.drawing.field(name, values, this.fields.depth.values), map) ??
      site.toMap(values, map);
    const picture = this.#drawn.get(name) ?? {
      raster: new Raster(site.mapGrid, draw(), { unit }),
      isStale: false,
    };
    if (picture.isStale) draw(picture.raster.data);
    this.#drawn.set(name, { ...picture, isStale: false });
    return picture.raster;
  }

  outdate(): void {
    this.#site.drawing?.outdate();
    for (const picture of this.#drawn.values()) picture.isStale = true;
  }
}
