import type { Runner, Scenario } from './run-scenarios';

const ARROW = '() => ({ drain() {} })';
const FUNCTION = 'function () { return { drain() {} }; }';

/** `Pool` is a class, and the subject constructs the double that a module mock puts in its place. */
export function constructorScenarios(runner: Runner): Scenario[] {
  const extension = runner === 'node' ? 'js' : 'ts';
  const files = {
    [`pool.${extension}`]: 'export class Pool { drain() {} }',
    [`subject.${extension}`]: `import { Pool } from './pool.${extension}';\nnew Pool().drain();`,
  };
  const owner = runner === 'vitest' ? 'vi' : 'jest';
  const scenario = (double: string, throws: boolean, header = ''): Scenario => ({
    name: `new on ${double}`,
    test:
      runner === 'node'
        ? `${header}mock.module('./pool.js', { namedExports: { Pool: ${double} } });\nawait import('./subject.js');`
        : `import './subject';\n${owner}.mock('./pool', () => ({ Pool: ${double} }));`,
    files,
    fails: throws ? /not a constructor|when called with `new`/ : undefined,
    reportedBy: throws ? 'no-arrow-constructor' : undefined,
  });
  const sinon = "import sinon from 'sinon';\n";
  const wrapped =
    runner === 'node'
      ? [
          scenario(`mock.fn(${ARROW})`, true),
          scenario(`mock.fn(${FUNCTION})`, false),
          scenario(`sinon.stub().callsFake(${ARROW})`, false, sinon),
          scenario(`sinon.fake(${ARROW})`, false, sinon),
        ]
      : [
          scenario(`${owner}.fn(${ARROW})`, runner === 'vitest'),
          scenario(`${owner}.fn().mockImplementation(${ARROW})`, runner === 'vitest'),
          scenario(`${owner}.fn().mockReturnValue({ drain() {} })`, runner === 'vitest'),
          scenario(`${owner}.fn(${FUNCTION})`, false),
        ];
  return [scenario(ARROW, true), ...wrapped];
}
