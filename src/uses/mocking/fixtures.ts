import type ts from 'typescript';
import type { Interpreter } from '../../interpreter/interpreter';
import { join, nameIn, objectsIn, onlyObject, UNDEFINED } from '../../interpreter/state/lattice';
import { findMember, keysOf, option, ownMember, ownMembers } from '../../interpreter/state/lookup';
import { Exit } from '../../interpreter/state/path';
import { TOP, widen, type HeapObject, type Value } from '../../interpreter/state/values';
import { meaningOf, type Api } from '../../libraries';
import { Suites, type Definable } from '../running/suites';
import { settle } from '../../interpreter/evaluation/promises';

/** Sets up a fixture, and gives its value. What follows its `use` runs after the test. */
function setUp(interpreter: Interpreter, fixture: Value, context: HeapObject, node: ts.Node): Value {
  const { heap, path } = interpreter;
  let result = TOP;
  const use = heap.function(({ given: [value = UNDEFINED] }) => {
    result = path.isMust ? value : join(result, value);
    path.mayLeave(Exit.Wait);
    return UNDEFINED;
  });
  const { reach, since } = path;
  path.aside(reach, () => {
    path.since = since;
    interpreter.call(fixture, { node, given: [context.value, use.value], fate: 'awaited' });
  });
  return result;
}

/** The first argument of a test that has fixtures. Each is set up when the test takes it. */
function contextOf(
  interpreter: Interpreter,
  definitions: readonly Value[],
  overridden: readonly Value[],
  node: ts.Node,
): Value {
  const { heap } = interpreter;
  const context = heap.make('object');
  const mayDefine = (each: Value, name: string): boolean => {
    const object = onlyObject(each);
    return object ? (keysOf(object)?.includes(name) ?? true) : (nameIn(each) ?? name) === name;
  };
  context.lookUp = (name): Value | undefined => {
    const definition = definitions.findLast((each) => mayDefine(each, name));
    if (!definition) return undefined;
    heap.define(context, name, TOP);
    const written = option(definition, name) ?? TOP;
    // The options beside a fixture may let the configuration supply another value.
    const [fixture = written, options] = onlyObject(written)?.items ?? [];
    const hasOptions = ['auto', 'scope', 'injected'].some((key) => option(options, key));
    const chosen = hasOptions ? fixture : written;
    const value = onlyObject(chosen)?.kind === 'function' ? setUp(interpreter, chosen, context, node) : chosen;
    const isOpen =
      option(options, 'injected') ?? option(options, 'scope') ?? overridden.some((each) => mayDefine(each, name));
    heap.define(context, name, isOpen ? widen(value) : value);
    return ownMember(context, name);
  };
  for (const [name, written] of definitions.flatMap(objectsIn).flatMap(ownMembers))
    if (option(onlyObject(written)?.items?.[1], 'auto')) findMember(context, name);
  return context.value;
}

/** The arguments of `extend` as an object of fixtures. One that is given by name returns its value, with no `use`. */
export function fixturesIn(interpreter: Interpreter, given: readonly Value[]): Value {
  const { heap } = interpreter;
  const [first = TOP, second, third] = given;
  const name = nameIn(first);
  const written = third ?? second;
  if (name === undefined || !written) return first;
  const fixture = heap.function(({ node, given: [context = TOP, use = TOP] }) => {
    const isFactory = onlyObject(written)?.kind === 'function';
    const made = isFactory
      ? interpreter.call(written, { node, given: [context], more: true, fate: 'awaited' })
      : written;
    return interpreter.call(use, { node, given: [settle(made).content] });
  });
  const entry = second && third ? heap.list([fixture.value, second]) : fixture;
  return heap.object({ [name]: entry.value }).change({ sealed: true }).value;
}

/** The `test` that `test.extend` gives, which can be extended in turn. */
export function testWithFixtures(interpreter: Interpreter, api: Api, definitions: readonly Value[]): Value {
  const { heap } = interpreter;
  const suites = interpreter.part(Suites);
  const definer = (of: Api, what: Definable): HeapObject =>
    heap.function((call) =>
      suites.define(
        of,
        what,
        (suite) => contextOf(interpreter, definitions, suite.overriddenFixtures(), call.node),
        call,
      ),
    );
  const test = definer({ ...api, path: 'test' }, 'test');
  test.lookUp = (name): Value => {
    if (name === 'extend')
      return heap.function(({ given }) =>
        testWithFixtures(interpreter, api, [...definitions, fixturesIn(interpreter, given)]),
      ).value;
    if (name === 'override' || name === 'scoped')
      return heap.function(({ given }) => (suites.current.overrides.push(given[0] ?? TOP), test.value)).value;
    const own = meaningOf({ ...api, path: name });
    return own?.does === 'define'
      ? definer({ ...api, path: name }, own.what).value
      : definer({ ...api, path: `test.${name}` }, 'test').value;
  };
  return test.value;
}
