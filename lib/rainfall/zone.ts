import { invalidArgument } from '../core/index.js';

/** Seconds by which a zone's clocks are ahead of UTC, at an instant in seconds since 1970. */
export type Zone = (instant: number) => number;

const DAY = 86400;
const FIXED: Record<string, number> = { '': 0, Z: 0, UTC: 0, GMT: 0, CET: 1, MEZ: 1, CEST: 2, MESZ: 2 };

function regionZone(name: string): Zone {
  const format = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
  const lookUp: Zone = (instant) => {
    const [, sign, hours = 0, minutes = 0] =
      /GMT([-+−])(\d+):(\d+)/.exec(format.format(instant * 1000)) ?? [];
    return (sign === '+' ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60) || 0;
  };
  // A look-up takes microseconds, and no zone changes twice in a day.
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number => {
    const offset = midnights.get(day) ?? lookUp(day * DAY);
    midnights.set(day, offset);
    return offset;
  };
  return (instant) => {
    const day = Math.floor(instant / DAY);
    return atMidnight(day) === atMidnight(day + 1) ? atMidnight(day) : lookUp(instant);
  };
}

/** "UTC", "+01:00" and "CET" are fixed offsets; "Europe/Berlin" follows daylight saving. */
export function zoneNamed(name: string): Zone {
  const [whole, base, sign, hours = 0, minutes = 0] =
    /^([A-Z]*) ?(?:([-+])(\d\d?):?([0-5]\d)?)?$/.exec(name.toUpperCase()) ?? [];
  if (whole && Object.hasOwn(FIXED, base) && Number(hours) <= 14) {
    const offset =
      FIXED[base] * 3600 + (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60);
    return () => offset;
  }
  const refusal = invalidArgument('timeZone', 'a zone such as "UTC", "+01:00" or "Europe/Berlin"', name);
  if (!name.includes('/')) throw refusal;
  try {
    return regionZone(name);
  } catch {
    throw refusal;
  }
}

/** The instants at which a zone's clocks show a time: none when they skip it, two when they go back over it. */
export function instantsOf(zone: Zone, clock: number): number[] {
  const [before, after] = [zone(clock - DAY), zone(clock + DAY)];
  if (before === after) return [clock - before];
  return [before, after].filter((offset) => zone(clock - offset) === offset).map((offset) => clock - offset);
}

/** Seconds since 1970 as "2021-07-14 06:00". */
export const formatClock = (seconds: number): string =>
  new Date(Math.round(seconds) * 1000).toISOString().slice(0, 19).replace('T', ' ').replace(/:00$/, '');
