import { MINUTE_MS } from '../../contract/limits.ts';
import { badUsage } from '../failure.ts';
import { formatSecond, formatTime } from '../terminal/format.ts';
import { lengthMsOf } from './parse.ts';

const TIME_FORMS = '"2h ago", 14:00, "yesterday 14:00", "2031-03-05 14:00", or ISO 8601 with a zone';

export const PAST_TIME_HELP = `a snapshot's name or id, ${TIME_FORMS}`;

export const EXACT = [
  '--exact',
  'take the time as it is, even within a push or where it is thinned out',
] as const;

const CLOCK_TIME =
  /^(?:(?<day>\d{4}-\d\d-\d\d|today|yesterday)[t ])?(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?<fraction>\.\d+)?)? ?(?<zone>z|utc|[+-]\d\d(?::?\d\d)?)?$/i;

/** A time that the server gave may be a little ahead of this machine's clock. */
const CLOCK_SLACK_MS = MINUTE_MS;

function localDay(word: string, nowMs: number): string {
  const day = new Date(nowMs);
  if (/yesterday/i.test(word)) day.setDate(day.getDate() - 1);
  return formatTime(day.toISOString()).slice(0, 10);
}

function offsetOf(zone: string): string {
  const digits = zone.replace(':', '').padEnd(5, '0');
  return /^[+-]/.test(zone) ? `${digits.slice(0, 3)}:${digits.slice(3)}` : 'Z';
}

function clockTimeMs(text: string, nowMs: number): number | undefined {
  const parts = CLOCK_TIME.exec(text)?.groups;
  if (!parts) return undefined;
  const { day = 'today', hour = '', minute = '', second = '00', fraction = '', zone } = parts;
  const hasDate = /^\d/.test(day);
  // Today there may not be today here.
  if (zone !== undefined && !hasDate) return undefined;
  const toMinute = `${hasDate ? day : localDay(day, nowMs)}T${hour.padStart(2, '0')}:${minute}`;
  const ms = Date.parse(`${toMinute}:${second}${fraction}${zone === undefined ? '' : offsetOf(zone)}`);
  // Date.parse carries 30 February into March, and an hour that summer time skips into the next.
  const readsBack = (): string =>
    zone === undefined
      ? formatTime(new Date(ms).toISOString()).replace(' ', 'T')
      : new Date(`${toMinute}Z`).toISOString();
  if (!Number.isNaN(ms) && readsBack().startsWith(toMinute)) return ms;
  throw badUsage(`There is no such time as "${text}".`);
}

/** The instant in this machine's zone, and as the server gets it. */
export function describeInstant(iso: string): string {
  return `${formatSecond(iso)} local time (${iso})`;
}

/** Gives ISO 8601 in UTC. A time without a zone is in this machine's. */
export function parsePastTime(input: string): string {
  const text = input.trim().replace(/\s+/g, ' ');
  const nowMs = Date.now();
  const agoMs = lengthMsOf(text.replace(/ ago$/i, ''));
  const ms = agoMs === undefined ? clockTimeMs(text, nowMs) : nowMs - agoMs;
  if (ms === undefined) {
    const fault = /^(\d{4}-\d\d-\d\d|today|yesterday)$/i.test(text) ? 'needs a time of day' : 'is not a time';
    throw badUsage(`"${text}" ${fault}. Give one such as ${TIME_FORMS}.`);
  }
  const iso = new Date(ms).toISOString();
  if (ms <= nowMs + CLOCK_SLACK_MS) return iso;
  throw badUsage(`${describeInstant(iso)} is in the future. Give one such as ${TIME_FORMS}.`);
}
