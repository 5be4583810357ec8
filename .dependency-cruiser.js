// Each layer may import only from itself and from those before it.
const LAYERS = [
  'common/',
  'storage/',
  'engine/types/',
  'engine/columns/',
  'engine/compute/',
  'engine/runtime/',
  'engine/expressions/',
  'engine/functions/',
  'engine/logical/',
  'engine/formats/',
  'engine/physical/',
  'engine/sql/',
  'engine/api/',
  'ml/',
  'ops/',
  'export/',
  'workers/',
  'client/',
  'score.ts',
  'index.ts',
  'jobs/',
  'notebook/',
  'python/',
  'python.ts',
  'ui/',
];

const inLayers = (layers) => `^src/(${layers.join('|')})`;

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) => ({
      name: `order-${layer.replace(/\/$|\.ts$/, '').replace('/', '-')}`,
      comment: `src/${layer} may not import from a later layer.`,
      severity: 'error',
      from: { path: inLayers([layer]) },
      to: { path: inLayers(LAYERS.slice(index + 1)) },
    })),
    {
      name: 'public-api-only',
      comment: 'Jobs and the app reach the cluster through src/index.ts, as any user does.',
      severity: 'error',
      from: { path: inLayers(['jobs/', 'ui/']) },
      to: { path: inLayers(LAYERS.slice(1, LAYERS.indexOf('index.ts'))) },
    },
    {
      name: 'unknown-layer',
      comment: 'A new folder needs its place in LAYERS.',
      severity: 'error',
      from: { path: '^src/' },
      to: { path: '^src/', pathNot: inLayers(LAYERS) },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
