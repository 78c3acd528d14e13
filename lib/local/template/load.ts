import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { BUILD_DIR, PACKAGE_ROOT, STACK_ID_FILE } from '../../stack/artifacts.ts';
import { resolveSettings, type StrataSettings } from '../../stack/settings.ts';
import { writeAtomically } from '../disk.ts';
import type { Template } from './resources.ts';

/** An installed package may be read-only, so there the cache lies with the data. */
const isCheckout = existsSync(path.join(PACKAGE_ROOT, 'lambdas'));

/** Loads CDK only if these settings have not been synthesized with this build before. */
export async function loadTemplate(settings: StrataSettings, dataDir: string): Promise<Template> {
  if (!existsSync(STACK_ID_FILE))
    throw new Error('The functions are not built. Use "npm start", which builds them.');
  const key = hash(
    'sha256',
    (await readFile(STACK_ID_FILE, 'utf8')) + JSON.stringify(resolveSettings(settings)),
  );
  const file = path.join(isCheckout ? BUILD_DIR : dataDir, 'templates', `${key}.json`);
  if (existsSync(file)) return JSON.parse(await readFile(file, 'utf8')) as Template;

  const { synthesize } = await import('./synthesize.ts');
  const template = synthesize(settings);
  await writeAtomically(file, JSON.stringify(template));
  return template;
}
