import { beforeAll, describe, expect, it } from 'vitest';
import { createProject } from '../support/project';
import { claimsOnHit, OUTSIDE } from './claimed';

// Each body is interpreted, and also run. `hit` is a mock, and `outside` a package whose code is out of sight.

/** The interpreter has to say what really happens. */
const KNOWN = {
  'a setter': 'const o = { on: false, set level(n) { this.on = n; } }; o.level = true; if (o.on) hit();',
  'a getter beside a setter':
    'class A { set x(v) { this.y = v; } get x() { return this.y; } } const a = new A(); a.x = true; if (a.x) hit();',
  'a getter without a setter': 'const o = { get on() { return false; } }; if (o.on) hit();',
  'a redefined getter':
    "class A { get x() { hit(); } } const a = new A(); Object.defineProperty(a, 'x', { get: () => 1 }); a.x;",
  'a setter from a descriptor': "const o = {}; Object.defineProperty(o, 'x', { get() {}, set() { hit(); } }); o.x = 1;",
  'a setter that Object.assign runs': 'Object.assign({ set x(v) { hit(); } }, { x: 1 });',
  'a getter that a spread runs': 'const copy = { ...{ get x() { return hit(); } } };',
  'a var in a block': 'var on = false; { var on = true; } if (on) hit();',
  'a var before its line': 'if (on === undefined) hit(); var on = 1;',
  'a var of a loop': 'for (var item of [1, 2]) {} if (item === 2) hit();',
  'a loop over an outer variable': 'let item; for (item of [1, 2]) {} if (item === 2) hit();',
  'a labelled break': 'outer: for (const a of [1]) { for (const b of [1]) { break outer; } return; } hit();',
  'a labelled continue': 'outer: for (const a of [1, 2]) { for (const b of [1]) { continue outer; } hit(); }',
  'a labelled block': 'done: { break done; } hit();',
  'the body of a do': 'do { hit(); } while (false);',
  arguments: '(function () { arguments[0](); })(hit);',
  'a named function expression': 'const f = function self(n) { return n ? self(0) : hit(); }; f(1);',
  'a prototype set by hand':
    'class A {} const o = {}; Object.setPrototypeOf(o, A.prototype); if (o instanceof A) hit();',
  'deleting what is not there': 'const o = { a: 1 }; delete o.b; if (Object.keys(o).length === 1) hit();',
  'finally after a rejection': 'await Promise.reject(1).finally(hit).catch(() => {});',
  'a static method of the base':
    'class A { static go() { hit(); } } class B extends A { static go() { super.go(); } } B.go();',
  'the receiver of forEach': '[1].forEach(function () { this.go(); }, { go: hit });',
  'logging inside a try': 'try { console.assert(true); hit(); } catch {}',
  'a call out of sight outside a try': 'outside.check(true); hit();',
  'state that a call out of sight cannot reach':
    'const o = { on: true }; outside.set({}, "on", false); if (o.on) hit();',
  'a write after a call out of sight': 'const o = { on: false }; outside.same(o); o.on = true; if (o.on) hit();',
};

/** It may say less, but nothing false. */
const UNKNOWN = {
  'a changed argument': "const o = { on: true }; outside.set(o, 'on', false); if (o.on) hit();",
  'a change deep in an argument':
    "const inner = { on: true }; outside.setDeep({ inner }, 'inner', 'on', false); if (inner.on) hit();",
  'a changed instance':
    "class A { on = true; go() { outside.set(this, 'on', false); if (this.on) hit(); } } new A().go();",
  'a changed list': "const all = [1]; outside.set(all, 'length', 0); for (const each of all) hit();",
  'a change by an earlier receiver':
    'const k = outside.keeper(); const o = {}; k.keep(o); o.on = true; k.flip(); if (o.on) hit();',
  'a part added after the hand-over':
    'const k = outside.keeper(); const o = {}; k.keep(o); const inner = { on: true }; o.inner = inner; k.give().inner.on = false; if (inner.on) hit();',
  'an alias from out of sight': 'const o = { on: true }; outside.same(o).on = false; if (o.on) hit();',
  'a method called out of sight':
    "class A { on = true; stop() { this.on = false; } } const a = new A(); outside.invoke(a, 'stop'); if (a.on) hit();",
  'a method that changes a variable':
    "let on = true; class A { stop() { on = false; } } outside.invoke(new A(), 'stop'); if (on) hit();",
  'a mock called out of sight': "outside.invoke({ hit }, 'hit');",
  'a mock in a method called out of sight': "class A { go() { hit(); } } outside.invoke(new A(), 'go');",
  'a callback': 'let on = true; outside.call(() => { on = false; }); if (on) hit();',
  'a callback that runs twice': 'let seen = false; outside.twice(() => { if (seen) hit(); seen = true; });',
  'a callback that runs later':
    'const k = outside.keeper(); let on; k.keep(() => { on = false; }); on = true; k.run(); if (on) hit();',
  'a callback that sees later state':
    'const k = outside.keeper(); let a = false, b = true; k.keep(() => { if (a) b = false; }); a = true; k.run(); if (b) hit();',
  'a callback that sees a later member':
    'const k = outside.keeper(); const o = { a: false, b: true }; k.keep(() => { if (o.a) o.b = false; }); o.a = true; k.run(); if (o.b) hit();',
  'the result of a callback': 'outside.call(() => ({ hit })).hit();',
  'a check that throws': 'try { outside.check(false); hit(); } catch {}',
  'a read that throws': 'try { outside.same(undefined).x; hit(); } catch {}',
  'a catch that does not always rethrow':
    'const f = () => { try { outside.check(false); return true; } catch (e) { if (e) return false; throw e; } }; if (f()) hit();',
  'a rejection that is handled later':
    'const p = (async () => { outside.check(false); hit(); })(); await p.catch(() => {});',
  'a base class out of sight': 'class A extends outside.Base { go() { if (!this.ready) hit(); } } new A().go();',
  'a hook of a base class':
    'class A extends outside.Base { on = true; step() { this.on = false; } } const a = new A(); a.start(); if (a.on) hit();',
  'a proxy': 'const o = { on: true }; new Proxy(o, {}).on = false; if (o.on) hit();',
  'a deleted key': "const o = { a: 1 }; delete o.a; if ('a' in o || Object.keys(o).length) hit();",
  'a key deleted by reflection': "const o = { a: 1 }; Reflect.deleteProperty(o, 'a'); if (o.a) hit();",
  'a deleted computed key': "const o = { a: 1 }; delete o[outside.same('a')]; if (o.a) hit();",
  'a computed write': "const o = { a: 1 }; o[outside.same('a')] = 0; if (o.a) hit();",
  'a computed key in a literal': "const o = { a: 1, [outside.same('a')]: 0 }; if (o.a) hit();",
  'a write through a computed read':
    "const o = { a: { on: true } }; o[outside.same('a')].on = false; if (o.a.on) hit();",
  'a call by a computed key': "({ hit })[outside.same('hit')]();",
  'a method by a computed key':
    "class A { on = true; stop() { this.on = false; } } const a = new A(); a[outside.same('stop')](); if (a.on) hit();",
  'a member that may be added': 'const o = {}; if (outside.same(false)) o.a = 1; if (Object.keys(o).length) hit();',
  'a member that is not enumerable':
    "const o = {}; Object.defineProperty(o, 'a', { value: 1 }); if (Object.keys(o).length || { ...o }.a) hit();",
  'a setter alone from a descriptor':
    "const o = { on: true }; Object.defineProperty(o, 'x', { set() { this.on = false; } }); o.x = 1; if (o.on) hit();",
  'the rest of a pattern': "const { a, ...rest } = { a: 1 }; if (rest.a || 'a' in rest) hit();",
  __proto__: 'class A {} const o = { __proto__: A.prototype }; if (!(o instanceof A)) hit();',
  'an assigned __proto__': 'const o = {}; o.__proto__ = { on: true }; if (!o.on) hit();',
  'Symbol.hasInstance': 'class A { static [Symbol.hasInstance]() { return true; } } if (!({} instanceof A)) hit();',
  'a value that a loop passes along':
    'let a, b; for (const x of outside.same([1, 2])) { a = b; b = x; } if (a === undefined) hit();',
  'a value that a while passes along':
    'let a = 0, b = 0, c = 0, n = 4; while (n--) { a = b; b = c; c = 1; } if (a === 0) hit();',
  'a later turn': 'let seen = false; for (let i = 0; i < 3; i++) { if (seen) hit(); seen = true; }',
  'a late turn of a long list':
    'let a, b; for (const x of [0, 0, 0, 0, 0, 0, 0, 1, 2]) { a = b; b = x; } if (a === 0) hit();',
  'a list that grows in its loop': 'const all = [false]; for (const x of all) { if (x) hit(); else all.push(true); }',
  'a list that shrinks in its loop': 'const all = [false, true]; for (const x of all) { if (x) hit(); all.pop(); }',
  'a list that shrinks in forEach': 'const all = [false, true]; all.forEach((x) => { if (x) hit(); all.pop(); });',
  'a sorted list is the same list': 'const all = [2, 1]; all.sort().length = 0; if (all.length) hit();',
  'a filled list': 'const all = [true]; all.fill(false); if (all[0]) hit();',
  'a hole in a list': '[,].forEach(hit);',
  'keys that are numbers': "if (Object.keys({ b: 1, 2: 1 })[0] === 'b') hit();",
  'includes from an index': 'if ([1].includes(1, 1)) hit();',
  'a set of listeners': 'const all = new Set(); all.add(hit); for (const each of all) each();',
  'a map of objects': "const o = { on: true }; for (const [, v] of new Map([['a', o]])) v.on = false; if (o.on) hit();",
  'a generator': 'let on = true; function* g() { on = false; yield 1; } [...g()]; if (on) hit();',
  'what a generator yields': 'function* g() { yield hit; } for (const each of g()) each();',
  'an iterator of its own': 'for (const x of { *[Symbol.iterator]() { hit(); } }) {}',
  'a thenable': 'await { then(done) { hit(); done(); } };',
  'a conversion to text': 'let on = true; `${{ toString() { on = false; return ""; } }}`; if (on) hit();',
  'a conversion to JSON': 'JSON.stringify({ toJSON: hit });',
  'work that nobody waits for':
    'let on = false; const start = async () => { await null; on = true; }; start(); if (on) hit(); await null;',
  'work that ends after a write':
    'let on; const start = async () => { await null; on = false; }; start(); on = true; await new Promise((done) => setTimeout(done)); if (on) hit();',
  'a returned promise that is dropped':
    'let on = false; const load = async () => { await null; on = true; }; const start = () => load(); start(); if (on) hit(); await null;',
  'a then that nobody waits for':
    'let on = false; Promise.resolve().then(() => { on = true; }); if (on) hit(); await null;',
  'calls that interleave':
    'let done = false; const load = async () => { if (done) hit(); await null; done = true; }; await Promise.all([load(), load()]);',
  'a promise that may have settled':
    'const value = await new Promise((done) => { if (outside.same(true)) done(false); done(true); }); if (value) hit();',
  'the loser of a race':
    'const slow = async () => { await new Promise(() => {}); hit(); }; await Promise.race([slow(), null]);',
  'a constructor that gives another object':
    'class A { constructor() { return { on: false }; } } class B extends A {} if (new B().on !== false) hit();',
  'recursion past the limit':
    'const o = { on: true }; const down = (n) => { if (n) down(n - 1); else o.on = false; }; down(100); if (o.on) hit();',
  'an emitter':
    "const { EventEmitter } = outside.same(events); let on = true; const e = new EventEmitter(); e.on('x', () => { on = false; }); e.emit('x'); if (on) hit();",
  'a sum of many': 'if ([1, 2].reduce((a, b) => a + b) !== 3) hit();',
  'a string that is spread': "if (Object.keys({ ...'ab' }).length === 0) hit();",
};

const cases = Object.entries({ ...KNOWN, ...UNKNOWN }).map(([name, body], index) => ({ name, body, index }));
const TEST = `import { it, vi } from 'vitest'; import * as all from '../src/bodies.js';
${cases.map(({ index }) => `it('a', async () => { const hit = vi.fn(); await all.body${index}(hit); });`).join('\n')}`;
const project = createProject({
  'node_modules/outside/index.js': OUTSIDE,
  'src/bodies.js': `import * as outside from 'outside'; import events from 'node:events';
    ${cases.map(({ body, index }) => `export async function body${index}(hit) { ${body} }`).join('\n')}`,
  'tests/all.test.js': TEST,
});

async function isHit(body: string) {
  const outside = {};
  new Function('exports', OUTSIDE)(outside);
  let isCalled = false;
  const run = new Function('outside', 'events', 'hit', `'use strict'; return (async () => { ${body} })();`);
  await run(outside, await import('node:events'), () => void (isCalled = true));
  return isCalled;
}

describe('claims about the language', () => {
  let claims;
  beforeAll(() => void (claims = claimsOnHit(project.root, 'tests/all.test.js', TEST)));

  it.for(cases)('$name', async ({ name, body, index }) => {
    const truth = (await isHit(body)) ? 'must' : 'never';
    expect(name in KNOWN ? [truth] : [truth, 'may']).toContain(claims[index]);
  });
});
