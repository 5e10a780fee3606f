import ts from '#typescript';
import type { Overload } from '../../libraries/library-vocabulary';
import type { ApiCall } from '../../libraries/vocabulary';
import { meaningOf, overloadsOf, type Api } from '../../libraries';
import { actualLoaders, failureChecks, resettingCalls } from '../../libraries/effects';
import { namesAfter, unwrap } from '../../syntax/expressions';
import { Globals } from '../loading/globals';
import { Modules } from '../loading/modules';
import { forEachWithin } from '../replay/escapes';
import { CaughtFailures } from '../replay/caught-failures';
import type { Machine } from '../replay/machine';
import { write } from '../replay/members';
import { Exit } from '../replay/path';
import { awaited } from '../replay/promises';
import { ANYTHING, entitiesIn, literalIn, onlyEntity, scalar, UNDEFINED, type Call, type Held } from '../replay/things';
import { nameIn } from './language';
import { Container } from './container';
import { apiValue, build, fixturesOf, provide, rehearse, stubCommands } from './libraries';
import { makeDoubleOf, makeFunction, makeSpyObject, stubEveryMethod, stubMember } from './making-doubles';
import { describeMatcher } from './matching';
import { Mocks } from './mocks';
import { Suites } from './suites';

/** What a call means, which for some functions depends on its arguments. */
function meaningFor(api: Api, { given }: Call): ApiCall | undefined {
  const applies = ({ count, stringAt, listAt }: Overload<ApiCall>): boolean =>
    (count === undefined || count === given.length) &&
    (stringAt === undefined || typeof literalIn(given[stringAt]) === 'string') &&
    (listAt === undefined || onlyEntity(given[listAt])?.kind === 'list');
  return overloadsOf(api).find(applies)?.means ?? meaningOf(api);
}

/** What `expect` and matchers give: any chain on it does nothing. */
function inert({ heap }: Machine): Held {
  const chain = heap.make('foreign');
  chain.lookUp = chain.run = (): Held => chain.held;
  return chain.held;
}

function assert(machine: Machine, call: Call, names: readonly string[]): Held {
  const { path, ledger } = machine;
  if (machine.isThorough)
    forEachWithin(call.given, ({ stubs = [] }) => stubs.forEach((stub) => ledger.assertedStubs.add(stub)));
  const [subject] = call.given;
  machine.part(CaughtFailures).noteAssertion(call);
  const fails = names.some((name) => failureChecks.get(name) === 'fails');
  if (onlyEntity(subject)?.kind === 'function' && subject && names.some((name) => failureChecks.has(name))) {
    const run = (): Held => awaited(machine, machine.call(subject, { node: call.node, given: [], fate: 'awaited' }));
    if (fails && !names.includes('not')) path.within(Exit.Throw, () => path.under('test', run));
    else run();
  }
  return inert(machine);
}

/** The path in `mock('./a')` or in `mock(import('./a'))`, which loads nothing. */
function specifierOfMock({ node, given }: Call): string | undefined {
  const written = ts.isCallExpression(node) && node.arguments[0] ? unwrap(node.arguments[0]) : undefined;
  const inner = written && ts.isCallExpression(written) ? written.arguments[0] : undefined;
  const path = inner && ts.isStringLiteralLike(inner) ? inner.text : literalIn(given[0]);
  return typeof path === 'string' ? path : undefined;
}

/** Does what a test framework's function does; undefined if its table does not say. */
export function callTestApi(machine: Machine, api: Api, call: Call): Held | undefined {
  const meaning = meaningFor(api, call);
  const [first = ANYTHING, second, third = ANYTHING] = call.given;
  const resets = resettingCalls.get(api.path);
  if (resets === 'mocks') machine.part(Mocks).epoch += 1;
  else if (resets) machine.part(Modules).reset();
  if (resets)
    return resets === 'modules-around-callback'
      ? machine.call(first, { node: call.node, given: [], fate: call.fate })
      : UNDEFINED;
  switch (meaning?.does) {
    case 'make-function':
      return makeFunction(machine, meaning, call);
    case 'stub-member':
      return stubMember(machine, meaning, call);
    case 'make-spy-object':
      return makeSpyObject(machine, call);
    case 'double-of':
      return makeDoubleOf(machine, meaning, call);
    case 'replace-member': {
      const replace = (held: Held): Held => (write(machine, first, nameIn(second), held), held);
      if (!meaning.ofInstances) replace(third);
      const again = machine.heap.function(({ given }) => replace(given[0] ?? UNDEFINED));
      return meaning.again ? machine.heap.object({ [meaning.again]: again.held }).held : third;
    }
    case 'replace-global':
      write(machine, machine.part(Globals).root.held, nameIn(first) ?? '', second ?? ANYTHING);
      return UNDEFINED;
    case 'pass-through':
      for (const entity of meaning.stubsAll ? entitiesIn(first) : []) stubEveryMethod(machine, entity, call);
      return first;
    case 'provide':
      return provide(machine, api, meaning, call);
    case 'rehearse':
      return (meaning.purpose === 'stub' && rehearse(machine)) || inert(machine);
    case 'stub-commands':
      return stubCommands(machine, meaning.method, call);
    case 'load-with-mocks':
      return machine.part(Modules).loadWith(call, meaning);
    case 'run-callback':
      return machine.call(first, { node: call.node, given: [], fate: call.fate });
    case 'open-api':
      if (meaning.builds) machine.part(Container).begin(first);
      return apiValue(machine, api, meaning.path, first);
    case 'open-expectations':
    case 'describe-call':
      return recorder(machine, first, meaning.does === 'open-expectations' ? meaning.by : undefined, call);
    case 'mock-module': {
      const specifier = specifierOfMock(call);
      if (specifier !== undefined) machine.part(Modules).mock(call, api.framework.name, meaning, specifier);
      return meaning.returnsMock ? (second ?? ANYTHING) : (call.self ?? UNDEFINED);
    }
    case 'load-module':
      return machine.part(Modules).load(first, call.node.getSourceFile(), 'import', actualLoaders.has(api.path));
    case 'expect':
      return assert(machine, call, namesAfter(call.node));
    case 'assert':
    case 'assert-equal':
    case 'assert-on-call':
      return assert(machine, call, api.path.split('.'));
    case 'match':
      if (!machine.isThorough || !(meaning.keys ?? meaning.elements)) return inert(machine);
      return describeMatcher(inert(machine), meaning.keys ? 'object' : 'list', first);
    case 'define': {
      if (meaning.what === 'shared-suite') return undefined;
      if (meaning.fixtures) return extended(machine, api, call.given.slice(0, 1));
      const context = meaning.context ? apiValue(machine, api, meaning.context) : ANYTHING;
      return machine.part(Suites).define(api, meaning.what, () => context, call);
    }
    default:
      return api.path === 'builder.compile' ? build(machine, call) : undefined;
  }
}

/** The `test` that `test.extend` gives, which can be extended in turn. */
function extended(machine: Machine, api: Api, definitions: readonly Held[]): Held {
  const { heap } = machine;
  const test = heap.function((call) =>
    machine.part(Suites).define(api, 'test', () => fixturesOf(machine, definitions, call), call),
  );
  heap.define(
    test,
    'extend',
    heap.function(({ given }) => extended(machine, api, [...definitions, ...given.slice(0, 1)])).held,
  );
  return test.held;
}

/** `sinon.mock(object).expects('name')` and `stub(object).name(…)`, which stub a member. */
function recorder(machine: Machine, owner: Held, by: string | undefined, { node }: Call): Held {
  const handle = machine.heap.make('foreign');
  handle.lookUp = (method): Held =>
    machine.heap.function(({ given }) => {
      if (by !== undefined && method !== by) return UNDEFINED;
      const name = by === undefined ? method : nameIn(given[0]);
      const known = entitiesIn(owner).length > 0 && name !== undefined;
      const key = scalar('string', name);
      return known
        ? stubMember(machine, { does: 'stub-member', replaces: false }, { node, given: [owner, key] })
        : ANYTHING;
    }).held;
  return handle.held;
}
