import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { codeFilesIn } from '../../tools/checkout/checkout.mjs';
import { isTestCode } from '../../tools/checkout/test-names.mjs';
import { TypeProject } from '../../tools/checkout/type-project.mjs';
import { withMutations } from '../../tools/mutation/apply.mjs';
import { KINDS, planMutations } from '../../tools/mutation/plan.mjs';
import { Production } from '../../tools/mutation/production.mjs';
import { createCheckout, rowOf, runTool } from './checkout';

function plan(folder: string, tests: string[], kinds: string[]) {
  const sources = () => codeFilesIn(folder).filter((name) => !isTestCode(name.slice(folder.length)));
  const project = new TypeProject(folder);
  const production = new Production(project, sources());
  const { mutations } = planMutations({
    production,
    testFileNames: codeFilesIn(folder, tests),
    folder,
    kinds,
    count: 9,
    seed: 1,
  });
  const compile = () => project.load(sources()) && sources().flatMap((name) => project.errorsIn(name));
  return { mutations, production, compile };
}

describe('mutations', () => {
  const checkout = createCheckout({
    'src/named.test.ts': `import './signup';\nconst mockMailer = { flush: vi.fn() };`,
    'src/far.test.ts': `import './clock';\nconst mockMailer = { flush: vi.fn() };`,
    'src/library.test.ts': `import './signup';\nimport { Stream } from 'lib';\nconst mockMailer: Stream = { flush: vi.fn() };`,
    'src/caller.test.ts': `import { Mailer } from './mailer';\nnew Mailer().flush();`,
  });

  test.each([
    ['method', ['deliver'], 'src/signup.ts', 'mailer.deliverRenamed('],
    ['field', ['accepted'], 'src/mailer.ts', '{ acceptedRenamed: accepted }'],
    ['parameter', ['deliver'], 'src/signup.ts', "mailer.deliver('a')"],
    ['export', ['log'], 'src/signup.ts', "logRenamed('b')"],
    ['move', ['log'], 'src/moved/log.ts', "from '.././clock'"],
  ])('of the kind %s leave production code compiling', (kind, names, file, text) => {
    const { mutations, production, compile } = plan(checkout.root, ['src/signup.test.ts'], [kind]);
    expect(mutations.map(({ name }) => name)).toEqual(names);
    const [errors, mutated] = withMutations(production, mutations, () => [
      compile(),
      fs.readFileSync(checkout.path(file), 'utf8'),
    ]);
    expect(errors).toEqual([]);
    expect(mutated).toContain(text);
  });

  test.each([
    ['named', 1],
    ['far', 0],
    ['library', 0],
    ['caller', 0],
  ])('find in %s.test.ts %i doubles of the method', (name, count) => {
    expect(plan(checkout.root, [`src/${name}.test.ts`], Object.keys(KINDS)).mutations).toHaveLength(count);
  });
});

describe('recall.mjs', () => {
  const checkout = createCheckout({
    'src/typed.test.ts': `import { Mailer } from './mailer';\nconst double: Partial<Mailer> = { flush: vi.fn() };`,
    // Nothing but its name ties this double to the class, and the plugin does not go by names.
    'src/named.test.ts': `import './signup';\nconst mockMailer = { flush: vi.fn() };`,
    'src/signup.test.ts': `import { signUp } from './signup';\nconst mailer = { flush: vi.fn() };\nsignUp(mailer as any);`,
  });

  test('says for each stale test who reports it, and leaves the checkout alone', () => {
    const out = checkout.path('recall.json');
    const written = fs.statSync(checkout.path('src/mailer.ts')).mtimeMs;
    const { stdout } = runTool('tools/recall.mjs', checkout.root, '--also', 'strict', '--out', out);
    expect(rowOf(stdout, 'kind')?.slice(2, 4)).toEqual(['plugin', 'strict']);
    expect(rowOf(stdout, 'all')?.[3]).toMatch(/\([12]\)$/);
    expect(JSON.parse(fs.readFileSync(out, 'utf8')).map(({ file, plugin, tsc }) => [file, !!plugin, !!tsc])).toEqual([
      ['src/named.test.ts', false, false],
      ['src/signup.test.ts', true, false],
      ['src/typed.test.ts', expect.any(Boolean), true],
    ]);
    expect(fs.statSync(checkout.path('src/mailer.ts')).mtimeMs).toBe(written);
  });
});
