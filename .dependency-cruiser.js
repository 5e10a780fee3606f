/** Each stage may import only those before it. See docs/architecture.md. */
const STAGES = [
  'syntax',
  'program',
  'compare',
  'interpreter',
  'libraries',
  'trace',
  'recognise',
  'link',
  'uses',
  'judge',
  'report',
];

module.exports = {
  forbidden: [
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
    ...STAGES.map((stage, index) => ({
      name: `${stage}-imports-earlier-stages`,
      severity: 'error',
      from: { path: `^src/${stage}/` },
      to: { path: '^(src|rules)/', pathNot: `^src/(${STAGES.slice(0, index + 1).join('|')})/` },
    })),
    {
      name: 'runtime-stands-alone',
      severity: 'error',
      from: { path: '^src/runtime/' },
      to: { path: '^(src|rules)/', pathNot: '^src/runtime/' },
    },
  ],
  options: { includeOnly: '^(src|rules)/', tsPreCompilationDeps: true },
};
