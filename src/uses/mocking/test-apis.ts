import ts from '#typescript';
import { forEachWithin, offerCallbacks } from '../../interpreter/evaluation/escapes';
import { replace } from '../../interpreter/evaluation/members';
import { awaited } from '../../interpreter/evaluation/promises';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import { automatic } from '../../interpreter/library-model';
import {
  literalIn,
  mayBeFunction,
  nameIn,
  objectsIn,
  onlyObject,
  scalar,
  UNDEFINED,
} from '../../interpreter/state/lattice';
import { Exit } from '../../interpreter/state/path';
import { TOP, type Call, type Value } from '../../interpreter/state/values';
import { failureChecks, meaningOf, overloadsOf, resetBy, type Api } from '../../libraries';
import { Container } from '../../libraries/injection';
import type { Overload } from '../../libraries/library-vocabulary';
import type { ApiCall, Framework, Reset } from '../../libraries/vocabulary';
import { namesAfter, unwrap } from '../../syntax/expressions';
import { Modules } from '../loading/modules';
import { Registries } from '../loading/registries';
import { Suites } from '../running/suites';
import { apiValue } from './apis';
import { testWithFixtures, fixturesIn } from './fixtures';
import { build, loadWith, provide, rehearse, stubCommands } from './library-apis';
import { makeDoubleOf, makeMock, makeSpyObject, stubEveryMethod, stubMember } from './making-doubles';
import { describeMatcher } from './matching';
import { asMock, selecting } from './mock-methods';
import { resetAll, unstubGlobals, stubGlobal } from './resets';
import { Echoes } from '../effects/echoes';
import { Undoings } from '../effects/undoings';

/** What a call means, which for some functions depends on its arguments. */
function meaningFor(api: Api, { given }: Call): ApiCall | undefined {
  const applies = ({ count, stringAt, listAt }: Overload<ApiCall>): boolean =>
    (count === undefined || count === given.length) &&
    (stringAt === undefined || typeof literalIn(given[stringAt]) === 'string') &&
    (listAt === undefined || onlyObject(given[listAt])?.kind === 'list');
  return overloadsOf(api).find(applies)?.means ?? meaningOf(api);
}

/** What `expect` and matchers give: any chain on it does nothing. */
function inert(interpreter: Interpreter): Value {
  const chain = interpreter.heap.make('foreign');
  chain.lookUp = (): Value => chain.value;
  // A matcher may be given a function to ask.
  chain.run = ({ given, node }): Value => {
    offerCallbacks(
      interpreter,
      given.filter((value) => mayBeFunction(value)),
      node,
    );
    return chain.value;
  };
  return chain.value;
}

function assert(interpreter: Interpreter, call: Call, names: readonly string[]): Value {
  const { path } = interpreter;
  const { ledger } = interpreter.run;

  forEachWithin(call.given, ({ stubs = [] }) => stubs.forEach((stub) => ledger.assertedStubs.add(stub)));
  const [subject] = call.given;
  partOfRun(interpreter, Echoes).noteAssertion(call);
  const fails = names.some((name) => failureChecks.get(name) === 'fails');
  if (subject && mayBeFunction(subject) && names.some((name) => failureChecks.has(name))) {
    const run = (): Value =>
      awaited(interpreter, interpreter.call(subject, { node: call.node, given: [], fate: 'awaited' }));
    if (fails && !names.includes('not')) path.within(Exit.Throw, () => path.under('test', run));
    else run();
  }
  path.mayRaise();
  return inert(interpreter);
}

/** The path in `mock('./a')` or in `mock(import('./a'))`, which loads nothing. */
function specifierOfMock({ node, given }: Call): string | undefined {
  const written = ts.isCallExpression(node) && node.arguments[0] ? unwrap(node.arguments[0]) : undefined;
  const inner = written && ts.isCallExpression(written) ? written.arguments[0] : undefined;
  const path = inner && ts.isStringLiteralLike(inner) ? inner.text : literalIn(given[0]);
  return typeof path === 'string' ? path : undefined;
}

function reset(interpreter: Interpreter, api: Api, what: Reset, { given: [callback = TOP], node, fate }: Call): Value {
  if (what === 'mocks' || what === 'spies') resetAll(interpreter, api, what, node);
  else if (what === 'modules') interpreter.part(Registries).reset();
  else if (what === 'globals') {
    interpreter.part(Undoings).note(what, api, node);
    unstubGlobals(interpreter);
  } else return interpreter.part(Registries).apart(() => interpreter.call(callback, { node, given: [], fate }));
  return UNDEFINED;
}

/** Does what a test framework's function does; undefined if its table does not say. */
export function callTestApi(interpreter: Interpreter, api: Api, call: Call): Value | undefined {
  const meaning = meaningFor(api, call);
  const [first = TOP, second, third = TOP] = call.given;
  const resets = resetBy(api);
  if (resets) return reset(interpreter, api, resets, call);
  switch (meaning?.does) {
    case 'make-function':
      return makeMock(interpreter, api.framework, meaning, call);
    case 'stub-member':
      return stubMember(interpreter, api.framework, meaning, call);
    case 'make-spy-object':
      return makeSpyObject(interpreter, call);
    case 'double-of':
      return makeDoubleOf(interpreter, meaning, call);
    case 'replace-member': {
      const put = (value: Value): Value => (replace(interpreter, first, nameIn(second), value, call.node), value);
      // The doubles of the class are made out of sight, and any of them gets the member.
      if (meaning.ofInstances) replace(interpreter, TOP, nameIn(second), third, call.node);
      else put(third);
      const again = interpreter.heap.function(({ given }) => put(given[0] ?? UNDEFINED));
      return meaning.again ? interpreter.heap.object({ [meaning.again]: again.value }).value : third;
    }
    case 'replace-global':
      stubGlobal(interpreter, api, call);
      return UNDEFINED;
    case 'pass-through': {
      const mock = onlyObject(first);
      for (const object of meaning.stubsAll ? objectsIn(first) : []) stubEveryMethod(interpreter, object, call);
      // Options may limit how often the results that follow are given.
      return meaning.match && second && mock
        ? selecting(interpreter, asMock(interpreter, mock), () => undefined)
        : first;
    }
    case 'provide':
      return provide(interpreter, api, meaning, call);
    case 'rehearse':
      return meaning.purpose === 'stub' ? rehearse(interpreter, call) : inert(interpreter);
    case 'stub-commands':
      return stubCommands(interpreter, api, meaning.method, call);
    case 'load-with-mocks':
      return loadWith(interpreter, call, meaning);
    case 'run-callback':
      return interpreter.call(first, { node: call.node, given: [], fate: call.fate });
    case 'open-api':
      if (meaning.builds) partOfRun(interpreter, Container).begin(first, () => automatic(interpreter).value);
      return apiValue(interpreter, api, meaning.path, first);
    case 'open-expectations':
    case 'describe-call':
      return recorder(interpreter, api.framework, first, meaning.does === 'open-expectations' ? meaning.by : undefined);
    case 'mock-module': {
      const specifier = specifierOfMock(call);
      if (specifier !== undefined) interpreter.part(Modules).mock(call, api.framework.name, meaning, specifier);
      return meaning.returnsMock ? (second ?? TOP) : (call.self ?? UNDEFINED);
    }
    case 'load-module':
      return interpreter.part(Modules).load(first, call.node.getSourceFile(), 'import', meaning.actual);
    case 'expect':
      return assert(interpreter, call, namesAfter(call.node));
    case 'assert':
    case 'assert-equal':
    case 'assert-on-call':
      return interpreter.frame.isTest ? assert(interpreter, call, api.path.split('.')) : undefined;
    case 'match':
      // `expect.poll` and `sinon.match` call what they are given.
      offerCallbacks(interpreter, call.given.filter(mayBeFunction), call.node);
      if (!(meaning.keys ?? meaning.elements)) return inert(interpreter);
      return describeMatcher(inert(interpreter), meaning.keys ? 'object' : 'list', first);
    case 'define': {
      if (meaning.what === 'shared-suite') return undefined;
      if (meaning.fixtures) return testWithFixtures(interpreter, api, [fixturesIn(interpreter, call.given)]);
      const context = meaning.context ? apiValue(interpreter, api, meaning.context) : TOP;
      return interpreter.part(Suites).define(api, meaning.what, () => context, call);
    }
    default:
      return api.path === 'builder.compile' ? build(interpreter, call) : undefined;
  }
}

/** `sinon.mock(object).expects('name')` and `stub(object).name(…)`, which stub a member. */
function recorder(interpreter: Interpreter, maker: Framework, owner: Value, by: string | undefined): Value {
  const handle = interpreter.heap.make('foreign');
  handle.lookUp = (method): Value =>
    interpreter.heap.function(({ given, node }) => {
      if (by !== undefined && method !== by) return UNDEFINED;
      const name = by === undefined ? method : nameIn(given[0]);
      const known = objectsIn(owner).length > 0 && name !== undefined;
      const key = scalar('string', name);
      return known
        ? stubMember(
            interpreter,
            maker,
            { does: 'stub-member', replaces: by !== undefined },
            { node, given: [owner, key] },
          )
        : TOP;
    }).value;
  return handle.value;
}
