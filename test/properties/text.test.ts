import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sessionCookie, sessionCookieOf, tokenOf } from '../../lambdas/middleware/credentials.ts';
import { visitorOf } from '../../lambdas/middleware/visitor.ts';
import { readMediaType } from '../../lib/checks/denyList.ts';
import { isoTime, readExpiresAt, readWantedExpiry, requestedExpiry } from '../../lib/rules/expiry.ts';
import { newVersionId, versionNumberOf } from '../../lib/rules/secrets/ids.ts';
import { chooseMimeType } from '../../lib/checks/mimeType.ts';
import { extensionOf, nameMatches, readFilename } from '../../lib/rules/text/names.ts';
import { slugOf } from '../../lib/rules/text/slug.ts';
import { decodeCursor, encodeCursor } from '../../lib/rules/paging.ts';
import { AGE_POSITION, VERSION_POSITION, versionPosition } from '../../lib/store/keys.ts';
import { damaged, parsedOrRefused, property, textOf } from './support.ts';

const NOW_MS = Date.parse('2030-01-01T00:00:00Z');
const FOUR_DIGIT_YEAR = /^\d{4}-/;

describe('an expiry', () => {
  const futureMs = fc.integer({ min: NOW_MS + 1, max: Date.parse('9999-12-30') });
  const two = (number) => String(number).padStart(2, '0');

  property(
    'is the same instant in every time zone',
    [futureMs, fc.integer({ min: -1439, max: 1439 }), fc.constantFrom(':', '')],
    (ms, minutes, colon) => {
      const size = Math.abs(minutes);
      const zone = `${minutes < 0 ? '-' : '+'}${two(Math.floor(size / 60))}${colon}${two(size % 60)}`;
      const local = new Date(ms + minutes * 60_000).toISOString().replace('Z', zone);
      expect(readExpiresAt(local, NOW_MS)).toBe(ms);
    },
  );

  property(
    'that is a bare date is the end of that day, if the calendar has it',
    [fc.integer({ min: 2030, max: 9999 }), fc.nat(13), fc.nat(32)],
    async (year, month, day) => {
      const exists =
        month >= 1 && month <= 12 && day >= 1 && day <= new Date(Date.UTC(year, month, 0)).getUTCDate();
      const read = await parsedOrRefused(() => readExpiresAt(`${year}-${two(month)}-${two(day)}`, NOW_MS));
      expect(read).toBe(exists ? Date.UTC(year, month - 1, day + 1) - 1 : undefined);
    },
  );

  const nearIso = fc.oneof(
    textOf('2031', '9999', '0000', '-', '12', '31', 'T', ' ', ':', '24', '60', '.', 'Z', '+', '/'),
    fc.stringMatching(
      /^(0000|2031|9999)-(01|12)-(01|31)T[0-2]\d:[0-6]\d(:[0-6]\d(\.\d+)?)?[+-][0-2]\d:?[0-6]\d$/,
    ),
  );

  property('in any words is refused, or is a future time that can be written', [nearIso], async (text) => {
    const ms = await parsedOrRefused(() => readExpiresAt(text, NOW_MS));
    if (ms === undefined) return;
    expect(ms).toBeGreaterThan(NOW_MS);
    expect(isoTime(ms)).toMatch(FOUR_DIGIT_YEAR);
  });

  property('as any number is refused, or is such a time too', [fc.maxSafeNat()], async (expires) => {
    const ms = await parsedOrRefused(() =>
      requestedExpiry(readWantedExpiry({ expires: expires || 1 }, NOW_MS), NOW_MS),
    );
    if (ms === undefined) return;
    expect(ms).toBeGreaterThan(NOW_MS);
    expect(isoTime(ms)).toMatch(FOUR_DIGIT_YEAR);
  });
});

describe('a file name', () => {
  const names = textOf(
    ...['a', '.', '..', '/', '\\', ' ', '-', '%2e', '?', '#', 'é', 'e\u0301', 'Σ', 'İ', '🧺', '…', '\n'],
    ...['.txt', '.constructor', '.__proto__', 'x'.repeat(79)],
  );
  const acceptedOr = (name) => parsedOrRefused(() => readFilename(name));

  property('is refused, or keeps its last segment as typed', [names], async (given) => {
    const name = await acceptedOr(given);
    if (name === undefined) return;
    expect(name).toBe(given.split(/[/\\]/).at(-1));
    expect(name.isWellFormed()).toBe(true);
    expect(readFilename(name)).toBe(name);
  });

  property('gives a slug that is one path segment, which no URL parser changes', [names], (name) => {
    const slug = slugOf(name);
    expect(slug).toMatch(/^[\w.-]{1,90}$/);
    expect(new URL(`https://host/s/id/${slug}`).pathname).toBe(`/s/id/${slug}`);
    expect(['', extensionOf(name)]).toContain(extensionOf(slug));
  });

  property(
    'is found by any stretch of itself, in either Unicode form',
    [names, fc.nat(), fc.nat()],
    (name, a, b) => {
      const letters = [...new Intl.Segmenter().segment(name)].map(({ segment }) => segment);
      const stretch = letters.slice(a % (letters.length + 1)).slice(0, b % 6);
      expect(nameMatches(name, stretch.join('').normalize('NFD'))).toBe(true);
    },
  );

  test('in Greek is found by a start that ends in a sigma', () => {
    expect(nameMatches('ΛΟΓΑΡΙΑΣΜΟΣ.pdf', 'ΛΟΓΑΡΙΑΣ')).toBe(true);
  });

  const declared = textOf('text', '/', 'plain', '; charset=x', ' ', '+', '\r\n', '"');

  property(
    'and any declared type give a well-formed media type',
    [names, declared, fc.boolean()],
    (name, type, isText) => {
      const chosen = chooseMimeType({ detectedType: null, isText }, name, readMediaType(type));
      expect(chosen).toMatch(/^[\w.+-]+\/[\w.+-]+$/);
    },
  );
});

describe('a position', () => {
  const versionNumbers = fc.integer({ min: 1, max: 2 ** 31 - 1 });

  property('comes back from its cursor, which needs no escaping', [versionNumbers], (number) => {
    const cursor = encodeCursor(versionPosition(number));
    expect(encodeURIComponent(cursor)).toBe(cursor);
    expect(Number(decodeCursor(cursor, VERSION_POSITION))).toBe(number);
  });

  const cursor = Buffer.from(encodeCursor(`001900000000000#${'a'.repeat(22)}`));

  property(
    'in a damaged cursor is refused, or is one of the range',
    [damaged(fc.constant(cursor))],
    async (text) => {
      const position = await parsedOrRefused(() => decodeCursor(text.toString(), AGE_POSITION));
      if (position !== undefined) expect(position).toMatch(/^\d{15}#\w{22}$/);
    },
  );

  property('comes back from a version id', [versionNumbers], (number) => {
    expect(versionNumberOf(newVersionId(number))).toBe(number);
  });
});

describe('credentials', () => {
  const secrets = fc.stringMatching(/^[!-~]{1,60}$/);
  const tokenIn = (authorization) => tokenOf({ headers: { authorization } });

  property(
    'give back a token as Bearer or Basic',
    [secrets, fc.mixedCase(fc.constant('bearer'))],
    (token, scheme) => {
      expect(tokenIn(`${scheme} ${token}`)).toBe(token);
      expect(tokenIn(`Basic ${Buffer.from(`anyone:${token}`).toString('base64')}`)).toBe(token);
    },
  );

  property(
    'in any Authorization are read or refused',
    [textOf('Bearer', 'Basic', ' ', '\t', 'Og==', '=', ',')],
    (header) => parsedOrRefused(() => tokenIn(header)),
  );

  const strangers = fc.array(textOf('a', '=', ' ', 'xstrata_session=', 'strata_session2=', '"'), {
    maxLength: 3,
  });

  property(
    'give back the session among any other cookies',
    [fc.stringMatching(/^[\w.]+$/), strangers],
    (value, others) => {
      const [own] = sessionCookie({ origin: 'https://host' }, value).split(';');
      expect(sessionCookieOf({ cookies: [...others, ` ${own}`] })).toBe(value);
    },
  );

  property(
    'give back any percent-encoded password',
    [fc.string({ unit: 'binary', minLength: 1 })],
    (password) => {
      expect(visitorOf({ headers: { 'x-file-password': encodeURIComponent(password) } }).password).toBe(
        password,
      );
    },
  );
});
