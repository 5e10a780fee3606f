import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createProject, plugin } from './support/project';

const SAMPLES = {
  string: `'text'`,
  number: '7',
  boolean: 'true',
  'string[]': `['text']`,
  '{ id: number }': '{ id: 1 }',
};
const WRONG = { string: '7', number: 'true', boolean: '7', 'string[]': '[7]', '{ id: number }': '{ key: 1 }' };

const type = fc.constantFrom(...Object.keys(SAMPLES));
const method = fc.record({ parameters: fc.array(type, { maxLength: 3 }), result: type, isAsync: fc.boolean() });

/** Ways to write a member that gives `value`. */
const MEMBERS = [
  ({ name, parameters, value }) => `${name}(${parameters}) { return ${value}; }`,
  ({ name, parameters, value }) => `${name}: (${parameters}) => (${value})`,
  ({ name, parameters, value }) => `'${name}': vi.fn((${parameters}) => (${value}))`,
  ({ name, parameters, value }) => `${name}: vi.fn().mockImplementation(function (${parameters}) { return ${value}; })`,
];

/** Steps that a double may take on its way, none of which changes what it is. */
const DETOURS = [
  (from, to) => `const ${to} = (${from});`,
  (from, to) => `const ${to} = ${from} as any;`,
  (from, to) => `const ${to} = <unknown>${from}! as any;`,
  (from, to) => `const ${to} = { ...${from} };`,
  (from, to) => `const { inner: ${to} } = { inner: ${from} };`,
  (from, to) => `const [${to}] = [${from}];`,
  (from, to) => `let ${to}: any; beforeEach(() => { ${to} = ${from}; });`,
  (from, to) => `const ${to} = (() => ${from})();`,
];

const scenario = fc.record({
  methods: fc.array(fc.tuple(method, fc.constantFrom(...MEMBERS)), { minLength: 1, maxLength: 4 }),
  detours: fc.array(fc.constantFrom(...DETOURS), { maxLength: 4 }),
  victim: fc.nat(),
});

const FAULTS = {
  none: undefined,
  name: 'no-nonexistent-member',
  arity: 'no-arity-mismatch',
  result: 'no-return-mismatch',
};

function original({ methods }) {
  const members = methods.map(([{ parameters, result, isAsync }], index) => {
    const list = parameters.map((each, at) => `p${at}: ${each}`).join(', ');
    return `${isAsync ? 'async ' : ''}act${index}(${list}): ${isAsync ? `Promise<${result}>` : result} { throw 1; }`;
  });
  return `export class Real { ${members.join('\n')} }\nexport function use(real: Real): void {}`;
}

function test({ methods, detours, victim }, fault: string, source: string) {
  const members = methods.map(([{ parameters, result, isAsync }, write], index) => {
    const has = (kind) => fault === kind && index === victim % methods.length;
    const plain = (has('result') ? WRONG : SAMPLES)[result];
    return write({
      name: has('name') ? 'vanished' : `act${index}`,
      parameters: Array.from({ length: parameters.length + Number(has('arity')) }, (_, at) => `a${at}: any`).join(', '),
      value: isAsync ? `Promise.resolve(${plain})` : plain,
    });
  });
  return [
    `import { beforeEach, vi } from 'vitest';\nimport { use } from '../src/${source}';`,
    `const d0 = { ${members.join(',\n')} };`,
    ...detours.map((step, index) => step(`d${index}`, `d${index + 1}`)),
    `use(d${detours.length} as any);`,
  ].join('\n');
}

const scenarios = fc.sample(scenario, { seed: 20, numRuns: 50 });
const files = scenarios.flatMap((each, index) => [
  [`src/real-${index}.ts`, original(each)],
  ...Object.keys(FAULTS).flatMap((fault) => [
    [`tests/${fault}-${index}.test.ts`, test(each, fault, `real-${index}`)],
    [`tests/${fault}-${index}.direct.test.ts`, test({ ...each, detours: [] }, fault, `real-${index}`)],
  ]),
]);
const project = createProject(Object.fromEntries(files));

it.for(Object.entries(FAULTS))(
  'with the fault "%s", a generated double is reported by %s alone, by any detour',
  async ([fault, rule]) => {
    const rules = {
      ...plugin.configs.correctness.rules,
      'safe-doubles/no-return-mismatch': ['error', { unread: true }],
    };
    const eslint = project.eslint({}, { rules });
    for (const index of scenarios.keys()) {
      const [{ messages, source }] = await eslint.lintFiles(`tests/${fault}-${index}.test.ts`);
      const [direct] = await eslint.lintFiles(`tests/${fault}-${index}.direct.test.ts`);
      expect(
        messages.map(({ ruleId }) => ruleId),
        source ?? `${fault}-${index}`,
      ).toEqual(rule ? [`safe-doubles/${rule}`] : []);
      expect(messages).toEqual(direct.messages);
    }
  },
);
