import { createRequire } from 'node:module';
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DiskSnapshot } from '../../src/program/disk-snapshot';
import { RunIndex } from '../../src/program/runner-config/run-index';
import { List, Table, Unknown } from '../../src/program/static-values/values';
import { ScratchProject } from './scratch-project';

const read = (project: ScratchProject, name: string) =>
  new RunIndex(new DiskSnapshot()).readerAt(project.root).configIn(project.path(name));

/** With `?` for what is unknown, and `…` where there may be more. */
function plain(value) {
  if (value instanceof Unknown) return '?';
  if (value instanceof List) return [...value.items.map(plain), ...(value.open ? ['…'] : [])];
  if (!(value instanceof Table)) return value;
  const fields = [...value.fields].map(([name, field]) => [name, plain(field)]);
  return Object.fromEntries(value.open ? [...fields, ['…', true]] : fields);
}

it.for([
  ['const { a, b = 2, ...rest } = { a: 1, c: 3 }; module.exports = [a, b, rest];', [1, 2, { c: 3 }]],
  ['const o = { a: {} }; o.a.b = 1; o.c ??= 2; delete o.d; module.exports = o;', { a: { b: 1 }, c: 2 }],
  ["const o = {}; for (const n of ['a', 'b']) o[`@${n}`] = n; module.exports = o;", { '@a': 'a', '@b': 'b' }],
  ["module.exports = Object.fromEntries(['a'].map((n) => [n, n + '/src']));", { a: 'a/src' }],
  ["module.exports = ['a', 'b'].reduce((all, n) => ({ ...all, [n]: 1 }), {});", { a: 1, b: 1 }],
  ['module.exports = make(1); function make(n) { if (n === 1) return { n }; return {}; }', { n: 1 }],
  ['module.exports = async () => ({ a: await 1 });', { a: 1 }],
  ['module.exports = process.env.CI ? { a: 1, b: 1 } : { a: 1, b: 2 };', { a: 1, b: '?' }],
  ['module.exports = { a: 1, ...(process.env.CI && { b: 2 }) };', { a: 1, b: '?' }],
  ['module.exports = { a: 1, ...require("elsewhere"), b: 2 };', { a: '?', b: 2, '…': true }],
  ['const o = { a: 1, b: 1 }; if (process.env.CI) o.a = 2; module.exports = o;', { a: '?', b: 1 }],
  ['const o = { a: 1 }; require("patch")(o); module.exports = o;', { a: '?', '…': true }],
  ['const o = {}; list().forEach((n) => { o[n] = 1; }); module.exports = o;', { '…': true }],
  ['const l = [1]; for (const n of list()) l.push(n); module.exports = l;', [1, '?', '…']],
  ['const f = () => [f(), f()]; f(); module.exports = 1;', '?'],
  ['module.exports = require("./config.cjs");', '?'],
  ['module.exports = { a: ', '?'],
])('reads %s', ([code, expected]) => {
  const value = read(new ScratchProject({ 'config.cjs': code }), 'config.cjs');
  expect(plain(value)).toEqual(expected);
});

it('never runs a configuration', () => {
  const code = "require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = { a: 1 };";
  const project = new ScratchProject({ 'config.cjs': code });
  expect(plain(read(project, 'config.cjs'))).toEqual({ a: 1 });
  expect(fs.existsSync(project.path('ran'))).toBe(false);
});

const key = fc.constantFrom('a', 'b', 'c');
const condition = fc.constantFrom('true', 'false', 'Date.now() > 0', 'Date.now() < 0');
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("'x'", '1', "path.join(__dirname, 'src', '..', 'y')", '`${__dirname}/z`', 'String(2)'),
    tie('object'),
    fc.tuple(condition, tie('value'), tie('value')).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
  ),
  property: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(key, tie('value')).map(([name, value]) => `${name}: ${value}`),
    fc.tuple(condition, tie('object')).map(([test, spread]) => `...(${test} && ${spread})`),
    tie('object').map((spread) => `...structuredClone(${spread})`),
  ),
  object: fc.array(tie('property'), { maxLength: 3 }).map((properties) => `{ ${properties.join(', ')} }`),
}));
const write = fc.tuple(condition, key, object).map(([test, name, value]) => `if (${test}) config.${name} = ${value};`);

function expectAgreement(value, actual) {
  if (value instanceof Unknown) return;
  if (!(value instanceof Table)) return expect(value).toBe(actual);
  for (const name of ['a', 'b', 'c'])
    if (value.fields.has(name) || !value.open) expectAgreement(value.fields.get(name), actual[name]);
}

it('claims nothing that running the file would contradict', () => {
  const project = new ScratchProject({});
  let count = 0;
  const property = fc.property(object, fc.array(write, { maxLength: 2 }), (start, writes) => {
    const name = `config-${count++}.cjs`;
    project.write({
      [name]: `const path = require('path'); const config = ${start}; ${writes.join(' ')} module.exports = config;`,
    });
    const value = read(project, name);
    expect(value).toBeInstanceOf(Table);
    expectAgreement(value, createRequire(project.path(name))(project.path(name)));
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});
