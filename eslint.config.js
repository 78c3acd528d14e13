import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each may import only from those after it. */
const LAYERS = ['lambdas', 'services', 'store', 'checks', 'rules', 'wording', 'model', 'contract'];
const SERVICES = [
  'cleanup',
  'admin',
  'pictures',
  'uploads',
  'requests',
  'folders',
  'history',
  'sharing',
  'files',
  'accounts',
  'content',
];
const UPLOAD_STAGES = ['start', 'check', 'commit', 'end'];

const MODEL = [
  'entity',
  'uploads',
  'principals',
  'accounts',
  'requests',
  'pictures',
  'files',
  'format2',
  'history',
  'folders',
  'sharing',
  'expiry',
  'content',
];

const APPS = {
  web: 'shell guest sender home history folders files versions items trash requests uploads sharing transfers accounts lists ui state common',
  cli: 'main sharing requests push pull uploads history folders files admin doctor remote bulk accounts reports disk arguments command terminal failure version',
  client:
    'node index exports client gather wholeTime differences history folders download uploads trash requests admin sharing accounts files paging transport shareLink progress error',
};

const NEVER_DEPLOYED = ['local', 'stack', 'build', 'cli', 'client', 'web'];

const before = (name, order) => order.slice(0, order.indexOf(name));
const above = (layer) => [...NEVER_DEPLOYED, ...before(layer, LAYERS)];

/** A later entry for the same files replaces an earlier one, so each lists all that it forbids. */
function forbid(files, names, { sdk = true, siblings = [] } = {}) {
  // From inside a folder, `./` leads to its own files and not to its siblings.
  const toSibling = files.endsWith('**') ? '(\\.\\./)+' : '\\./';
  const message = 'This import points the wrong way; see docs/architecture.md.';
  const patterns = [{ regex: `^(\\.\\.?/)+(lib/)?(${names.join('|')})/`, message }];
  if (siblings.length > 0)
    patterns.push({ regex: `^${toSibling}(${siblings.join('|')})(/|\\.tsx?$)`, message });
  if (sdk) patterns.push({ group: ['@aws-sdk/*', '**/store/commit.ts'], message });
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const NOT_FOR_BROWSERS = [...before('checks', LAYERS), 'stack', 'local', 'cli'];

const aboveService = (area) => [...above('services'), ...before(area, SERVICES)];

export default defineConfig(
  globalIgnores(['dist', '.build', '.data', 'cdk.out']),
  js.configs.recommended,
  tseslint.configs.recommended,
  // The type checker finds undefined names in the source, and running finds them in tests.
  { rules: { 'no-undef': 'off', eqeqeq: 'error' } },
  {
    rules: {
      'one-var': ['error', 'never'],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclarator[id.type=ArrayPattern][init.type=ArrayExpression]',
          message: 'Declare one thing in each statement.',
        },
      ],
    },
  },
  {
    files: ['{bin,lambdas,lib}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  forbid('lambdas/**', [...NEVER_DEPLOYED, 'store']),
  ...LAYERS.slice(1).map((layer) => forbid(`lib/${layer}/**`, above(layer), { sdk: layer !== 'store' })),
  ...MODEL.map((name) => forbid(`lib/model/${name}.ts`, above('model'), { siblings: before(name, MODEL) })),
  forbid('lib/services/*', [...above('services'), ...SERVICES]),
  ...SERVICES.map((area) => forbid(`lib/services/${area}/**`, aboveService(area))),
  forbid('lib/services/uploads/*', [...aboveService('uploads'), ...UPLOAD_STAGES]),
  ...UPLOAD_STAGES.map((stage) =>
    forbid(`lib/services/uploads/${stage}/**`, [...aboveService('uploads'), ...before(stage, UPLOAD_STAGES)]),
  ),
  forbid('lib/{client,web}/**', NOT_FOR_BROWSERS),
  ...Object.entries(APPS).flatMap(([app, parts]) => {
    const order = parts.split(' ');
    const names = app === 'cli' ? ['web'] : NOT_FOR_BROWSERS;
    return order.flatMap((part) =>
      [`lib/${app}/${part}.ts`, `lib/${app}/${part}/**`].map((files) =>
        forbid(files, names, { sdk: app !== 'cli', siblings: before(part, order) }),
      ),
    );
  }),
);
