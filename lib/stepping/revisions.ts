// A store keeps a digest of each part of its set-up, as it was laid out. When a release corrects how a part is laid
// out or treated, it says so with a revision, and the runs that earlier releases stored can still be resumed.

import { FreshetError } from '../core/index.js';
import { fingerprintOf } from './fingerprint.js';

/** Of the rules by which set-ups are laid out. It rises with each release that revises them. */
export const EDITION = 2;

/** A change of rules that bears on one model. A model that it leaves as it was does not list it. */
export interface Revision {
  /** The first that has the change. */
  edition: number;
  /** Its name in the model's identity. */
  part: string;
  /** What is different now, as a clause for the warning. */
  change: string;
  /** The whole part as it was laid out until then. Without this the part cannot be checked in an older store. */
  before?(): unknown;
}

/** Of the laws of structures, which floods and rivers share. */
export const LAWS_REVISED = {
  edition: 2,
  change: 'broad crests drown later than sharp ones, and culverts follow HDS-5 when they run part full',
};

/** Something that is laid out, and those of its keys that the first release laid out in another way. */
export interface Corrected<Laid> {
  now: Laid;
  atFirst: Partial<Laid>;
}

export const asAtFirst = <Laid>({ now, atFirst }: Corrected<Laid>): Laid => ({ ...now, ...atFirst });

/** Whether that makes a difference in this model. */
export function isCorrected<Laid>({ now, atFirst }: Corrected<Laid>): boolean {
  const keys = Object.keys(atFirst) as (keyof Laid)[];
  const digests = fingerprintOf({ now: keys.map((key) => now[key]), first: Object.values(atFirst) });
  return digests.now !== digests.first;
}

type Parts = Record<string, unknown>;

/** Those that came after something was stored. The first edition did not write its number. */
export const revisionsAfter = (edition: unknown, revisions: readonly Revision[]): Revision[] =>
  revisions.filter((revision) => revision.edition > Number(edition ?? 1));

/** An identity as it was before some revisions. A part that cannot be rebuilt stays as it is now. */
export function identityBefore(identity: Parts, revisions: readonly Revision[]): Parts {
  const earlier = { ...identity };
  for (const { part, before } of revisions.toSorted((a, b) => b.edition - a.edition))
    if (before) earlier[part] = before();
  return earlier;
}

export const revisionWarning = ({ part, change }: Revision): string =>
  `${part}: this run was stored by an earlier release of freshet, and now ${change}. ` +
  'What it stored follows the earlier rule. Run it again from the start to use the new one throughout.';

/**
 * Refuses a set-up whose digests differ from a store's, as far as that can be known. It cannot for the parts that have been
 * `relaid` since. Returns warnings.
 */
export function requireSameSetup(
  path: string,
  now: Record<string, string>,
  then: Parts,
  revisions: readonly Revision[],
  relaid: readonly string[] = [],
): string[] {
  // A part that only one side knows of is unused on the other.
  const { unused } = fingerprintOf({ unused: undefined });
  const digestsOf = (part: string): unknown[] => [now[part] ?? unused, then[part] ?? unused];
  const differing = Object.keys({ ...now, ...then }).filter((part) => new Set(digestsOf(part)).size > 1);
  const unchecked = differing.filter(
    (part) =>
      relaid.includes(part) ||
      (!digestsOf(part).includes(unused) &&
        revisions.some((revision) => revision.part === part && !revision.before)),
  );
  const changed = differing.filter((part) => !unchecked.includes(part));
  if (changed.length > 0) {
    const what = changed.includes('ranks') ? 'the number of MPI ranks, or their shares' : changed.join(', ');
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `${path} cannot be resumed, as the set-up has changed: ${what}`,
    );
  }
  return [
    ...revisions.map(revisionWarning),
    ...unchecked.map(
      (part) =>
        `${part}: could not be checked against the stored run, as an earlier release laid it out differently. Make sure that it has not changed.`,
    ),
  ];
}
