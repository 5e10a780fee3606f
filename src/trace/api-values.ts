import ts from '#typescript';
import { apiMember, type Api } from '../libraries';
import type { Wrap } from '../libraries/library-vocabulary';
import type { ApiCall, DoubleOf, StubMember } from '../libraries/vocabulary';
import { accessOn, isAccess, nameNodeOf, unwrap, writtenName } from '../syntax/expressions';
import { isFunctionNode, returnedExpressions } from '../syntax/functions';
import { isOptions, meaningWith } from './call-options';
import { traceModule } from './imports';
import { claimedTypes } from './originals';
import { resultsOf } from './results';
import { injectedTypes } from './tokens';
import type { Tracer } from './tracer';
import { isCallable, isTrue, real, realTypes, UNKNOWN, type Behaviour, type Mock, type Value } from './values';

/** `stub(library).checkout(…)` and `sinon.mock(library).expects('checkout')`. */
export function traceRecorded(
  tracer: Tracer,
  call: ts.CallExpression,
  callee: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): Mock | undefined {
  const recorder = tracer.valuesOf(callee.expression).find((value) => value.kind === 'recorder');
  if (!recorder) return undefined;
  const { meaning, framework, of: receiver } = recorder;
  const byName = meaning.does === 'open-expectations';
  const nameNode = !byName ? nameNodeOf(callee) : writtenName(callee) === meaning.by ? call.arguments[0] : undefined;
  if (!nameNode) return undefined;
  const stubs = { receiver, nameNode, replaces: byName || meaning.replaces };
  return tracer.intern({ kind: 'mock', node: call, framework, behaviours: [], stubs });
}

export function traceApiCall(tracer: Tracer, node: ts.CallExpression, api: Api): readonly Value[] {
  const meaning = meaningWith(tracer, api, node.arguments);
  const [first] = node.arguments;
  const framework = api.framework.name;
  switch (meaning?.does) {
    case 'make-function':
      return traceMadeFunction(tracer, node, api, meaning);
    case 'stub-member':
      return traceStub(tracer, node, api, meaning);
    case 'replace-member':
      return node.arguments[2] ? tracer.valuesOf(node.arguments[2]) : [UNKNOWN];
    case 'pass-through': {
      const given = first ? tracer.valuesOf(first) : [UNKNOWN];
      const isPredicate = meaning.orMatches && !accessOn(node) && given.every(({ kind }) => kind === 'function');
      if (isPredicate) return [tracer.intern({ kind: 'matcher', node })];
      return meaning.casts ? [...given, ...tracer.claim(node.typeArguments?.[0])] : given;
    }
    case 'run-callback':
      return (first ? tracer.valuesOf(first) : []).flatMap((each) =>
        each.kind === 'function' ? resultsOf(tracer, each.node) : [UNKNOWN],
      );
    case 'open-api':
      return [apiMember({ ...api, path: '' }, meaning.path)];
    case 'provide':
      return [meaning.then ? { ...api, path: meaning.then } : tracer.typed(node)];
    case 'rehearse':
      return first ? traceRehearsal(tracer, node, api, unwrap(first)) : [UNKNOWN];
    case 'wrap':
      return traceWrapper(tracer, node, meaning);
    case 'stub-commands':
      return [tracer.intern({ kind: 'mock', node, framework, behaviours: [] })];
    case 'mock-module':
      if (!meaning.returnsMock) return [UNKNOWN];
      return node.arguments[1] ? tracer.valuesOf(node.arguments[1]) : traceModule(tracer, first);
    case 'load-with-mocks':
    case 'load-module':
      return traceModule(tracer, first);
    case 'make-spy-object':
      return [
        tracer.intern({ kind: 'spy-object', node, framework, holds: 'names' }),
        ...tracer.claim(node.typeArguments?.[0]),
      ];
    case 'double-of': {
      const members = membersGiven(tracer, node, meaning);
      const supplied: readonly Value[] = members
        ? tracer.valuesOf(members)
        : [
            tracer.intern({
              kind: 'spy-object',
              node,
              framework,
              holds: meaning.holds === 'members' ? 'nothing' : 'results',
            }),
          ];
      return [...supplied, real(() => doubledTypes(tracer, node, meaning), true)];
    }
    case 'match': {
      const [keys, elements] = [meaning.keys, meaning.elements].map((has) => (has ? first : undefined));
      return [tracer.intern({ kind: 'matcher', node, keys, elements, rest: meaning.rest })];
    }
    case 'describe-call':
    case 'open-expectations':
      return first ? [tracer.intern({ kind: 'recorder', node, framework, of: first, meaning })] : [UNKNOWN];
    case 'wrap-in-stream':
      return [tracer.intern({ kind: 'stream', node, inner: [...node.arguments] })];
    case 'define':
      if (meaning.fixtures) return [{ ...api, path: 'test', fixtures: [...(api.fixtures ?? []), node] }];
      // `it.each(table)` gives the function that defines the tests.
      return meaning.what === 'shared-suite' ? [UNKNOWN] : [api];
    default:
      return [api.framework.onlyListed ? traceUnlisted(tracer, node) : UNKNOWN];
  }
}

/** The rest of a library's API is what its typings say. */
function traceUnlisted(tracer: Tracer, call: ts.CallExpression): Value {
  return real(() => {
    const injected = injectedTypes(tracer, call);
    return injected.length > 0 ? injected : tracer.typed(call).types();
  });
}

/** `when(library.find('Emma'))` is a handle on the function, and `when(library.name)` a stub of the getter. */
function traceRehearsal(tracer: Tracer, node: ts.CallExpression, api: Api, played: ts.Expression): readonly Value[] {
  if (ts.isCallExpression(played)) return tracer.valuesOf(played.expression);
  if (!isAccess(played)) return [UNKNOWN];
  const stubs = { receiver: played.expression, nameNode: nameNodeOf(played), replaces: true, accessor: 'get' } as const;
  return [tracer.intern({ kind: 'mock', node, framework: api.framework.name, behaviours: [], stubs })];
}

export function traceWrapper(
  tracer: Tracer,
  node: ts.CallExpression | ts.NewExpression,
  meaning: Wrap,
): readonly Value[] {
  const given = node.arguments?.slice(0, 1) ?? [];
  const inner = meaning.computes
    ? given.flatMap((each) => (isFunctionNode(each) ? returnedExpressions(each) : []))
    : given;
  return [tracer.intern({ kind: meaning.as, node, inner })];
}

/** The argument that holds the members which the test supplies for an automatic double. */
export function membersGiven(tracer: Tracer, call: ts.CallExpression, meaning: DoubleOf): ts.Expression | undefined {
  if (meaning.holds !== 'members') return undefined;
  if (meaning.at !== undefined) {
    const given = call.arguments[meaning.at];
    // ng-mocks takes a name for its spies in the same place.
    return given && tracer.stringOf(given) === undefined ? given : undefined;
  }
  const [first, second] = call.arguments;
  return first && isOptions(tracer, first, meaning.optionKeys) ? second : first;
}

/** The original of `createStubInstance(Library)`, `fake(Library)` or `mock<Library>()`. */
export function doubledTypes(tracer: Tracer, call: ts.CallExpression, meaning: DoubleOf): ts.Type[] {
  const written = call.typeArguments?.[0];
  if (written) return claimedTypes(tracer, written);
  const [first] = call.arguments;
  if ((meaning.holds === 'members' && meaning.at === undefined) || !first) return [];
  return realTypes(
    meaning.side === 'static' ? tracer.valuesOf(first) : tracer.memberValues(tracer.valuesOf(first), 'prototype'),
  );
}

function traceMadeFunction(
  tracer: Tracer,
  node: ts.CallExpression,
  api: Api,
  meaning: Extract<ApiCall, { does: 'make-function' }>,
): readonly Value[] {
  const [first, second] = node.arguments;
  if (meaning.orStubs && second) return traceStub(tracer, node, api, meaning.orStubs);
  // `sinon.stub(object)` stubs each of its methods.
  if ((meaning.orStubs ?? meaning.orWatches) && first && !tracer.valuesOf(first).some(isCallable))
    return tracer.valuesOf(first);
  const isFunction = (argument: ts.Expression): boolean =>
    tracer.valuesOf(argument).some((value) => isCallable(value) || value.kind === 'class');
  const value = meaning.at === undefined ? node.arguments.findLast(isFunction) : node.arguments[meaning.at];
  const callee = unwrap(node.expression);
  const behaviours =
    meaning.gives && value ? [{ gives: meaning.gives, value, at: isAccess(callee) ? nameNodeOf(callee) : callee }] : [];
  return [tracer.intern({ kind: 'mock', node, framework: api.framework.name, behaviours })];
}

function traceStub(tracer: Tracer, node: ts.CallExpression, api: Api, meaning: StubMember): readonly Value[] {
  const [receiver, nameNode] = node.arguments;
  if (!receiver || !nameNode) return [UNKNOWN];
  const given = meaning.implementationAt === undefined ? undefined : node.arguments[meaning.implementationAt];
  const value = given && !ts.isObjectLiteralExpression(given) ? given : undefined;
  const behaviours: Behaviour[] = value ? [{ gives: 'implements', value, at: node.expression }] : [];
  const stubs = {
    receiver,
    nameNode,
    replaces: meaning.replaces || value !== undefined,
    accessor: accessorOf(tracer, node, meaning),
  };
  return [tracer.intern({ kind: 'mock', node, framework: api.framework.name, behaviours, stubs })];
}

function accessorOf(tracer: Tracer, call: ts.CallExpression, { accessor }: StubMember): 'get' | 'set' | undefined {
  // Runners say it in a string (`'get'`), a list (`['get']`) or options (`{ getter: true }`).
  const last = call.arguments.slice(2).findLast((argument) => !ts.isFunctionLike(argument));
  const said = (last ? tracer.valuesOf(last) : []).flatMap((value): readonly unknown[] => {
    if (value.kind === 'object')
      return ['get', 'set'].filter((each) => tracer.members.valuesOf(value, `${each}ter`).some(isTrue));
    const [word] = value.kind === 'array' ? tracer.elementValues([value], 0) : [value];
    return word?.kind === 'primitive' ? [word.value] : [];
  });
  return said.find((word) => word === 'get' || word === 'set') ?? accessor;
}
