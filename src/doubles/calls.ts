import ts from 'typescript';
import { typeOfMember } from '../compare/members';
import { apiMember, meaningOf, mockMethods, type Api } from '../frameworks';
import type { ApiCall, MockMethod, StubMember } from '../frameworks/vocabulary';
import { calledName, calledPath, isAccess, nameNodeOf, unwrap, writtenName } from '../syntax/expressions';
import { isAsync, returnedExpressions, type FunctionNode } from '../syntax/functions';
import { traceModule } from './imports';
import { claimedTypes, originalsOfType } from './originals';
import type { Tracer } from './tracer';
import {
  isCallable,
  mapReal,
  real,
  realTypes,
  UNKNOWN,
  type Behaviour,
  type Mock,
  type Real,
  type Value,
} from './values';
import { originalModule, returnedArgument } from './variables';

/** A call of a mock function's own method: `find.mockReturnValue(book)`, `find.and.returnValue(book)`. */
export interface MockMethodCall {
  method: MockMethod;
  nameNode: ts.Node;
  target: ts.Expression;
}

export function mockMethodCall(tracer: Tracer, call: ts.CallExpression): MockMethodCall | undefined {
  const callee = unwrap(call.expression);
  const name = isAccess(callee) ? writtenName(callee) : undefined;
  const method = name === undefined ? undefined : mockMethods.get(name);
  if (!method || name === undefined || !isAccess(callee)) return undefined;
  const link = unwrap(callee.expression);
  const isLink =
    ts.isPropertyAccessExpression(link) &&
    (link.name.text === 'and' || (link.name.text === 'mock' && /^mock/.test(name)));
  const target = isLink ? link.expression : callee.expression;
  const values = tracer.valuesOf(target);
  const found = { method, nameNode: nameNodeOf(callee), target };
  if (method.does === 'give' && method.accessor)
    return values.some((value) => value.kind === 'mock' && value.stubs) ? found : undefined;
  if (values.some((value) => value.kind === 'api')) return undefined;
  if (values.some(isCallable) || /^mock[A-Z]/.test(name) || isLink) return found;
  // Any other name could be a real method, unless the receiver is a function that lacks it.
  const types = realTypes(values);
  const isMocked = (type: ts.Type): boolean => type.getCallSignatures().length > 0 && !type.getProperty(name);
  return types.length > 0 && types.every(isMocked) ? found : undefined;
}

export function traceCall(tracer: Tracer, call: ts.CallExpression): readonly Value[] {
  const callee = unwrap(call.expression);
  const [first] = call.arguments;
  if (callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === 'require')) {
    return traceModule(tracer, first);
  }
  const builtIn = first && traceBuiltIn(tracer, call, first);
  if (builtIn) return builtIn;
  const configured = mockMethodCall(tracer, call);
  if (configured) return tracer.valuesOf(configured.target);
  const recorded = isAccess(callee) ? traceRecorded(tracer, call, callee) : undefined;
  if (recorded) return [recorded];

  const callees = tracer.valuesOf(call.expression);
  const api = callees.find((value) => value.kind === 'api');
  // `stub(callback)('Emma')` describes a call of the function itself.
  const recorder = callees.find((value) => value.kind === 'recorder');
  if (recorder) return tracer.valuesOf(recorder.of);
  if (api) return traceApiCall(tracer, call, api);
  const module = originalModule(tracer, callee);
  if (module) return module;
  const fromTest = callees.flatMap((value): readonly Value[] => {
    if (value.kind === 'function') return traceHelperCall(tracer, value.node, call);
    return value.kind === 'mock' ? resultsOfMock(tracer, value) : value.kind === 'real' ? [] : [UNKNOWN];
  });
  return [...fromTest, ...realResults(tracer, callees, call)];
}

export function traceNew(tracer: Tracer, node: ts.NewExpression): readonly Value[] {
  const name = ts.isIdentifier(node.expression) ? node.expression.text : undefined;
  if (name === 'Promise') return [tracer.intern({ kind: 'promise', node, inner: [] })];
  // A proxy may answer to any name.
  if (name === 'Proxy') return [UNKNOWN];
  const classes = tracer.valuesOf(node.expression);
  const fromTest = classes.flatMap((value): readonly Value[] => {
    if (value.kind === 'class') return tracer.instanceOf(value.node);
    return value.kind === 'mock' ? resultsOfMock(tracer, value) : value.kind === 'real' ? [] : [UNKNOWN];
  });
  return [...fromTest, ...realResults(tracer, classes, node).map((value) => ({ ...value, constructed: true }))];
}

function realResults(tracer: Tracer, callees: readonly Value[], call: ts.CallExpression | ts.NewExpression): Real[] {
  const { checker } = tracer;
  return mapReal(callees, (type) => {
    const [only, other] = ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures();
    if (only && !other && !only.getTypeParameters()) return originalsOfType(checker, only.getReturnType());
    const injected = injectedTypes(tracer, call);
    if (injected.length > 0) return injected;
    // Resolving overloads and type arguments means checking every argument, so it comes last.
    return originalsOfType(checker, checker.getTypeAtLocation(call));
  });
}

/** `TestBed.inject(Library)` and `module.get(Library)` give a library, whatever the variable that takes it says. */
function injectedTypes(tracer: Tracer, call: ts.CallExpression | ts.NewExpression): ts.Type[] {
  const [token] = call.arguments ?? [];
  if (!token || !ts.isCallExpression(call) || !/^(get|inject|resolve)$/.test(calledName(call) ?? '')) return [];
  const classes = realTypes(tracer.valuesOf(token)).filter(
    (type) => type.getConstructSignatures().length > 0 && !type.getCallSignatures().length,
  );
  const isExact = classes.every(
    (type) => !type.getConstructSignatures()[0]?.getTypeParameters() || !call.typeArguments,
  );
  return isExact ? classes.flatMap((type) => typeOfMember(tracer.checker, type, 'prototype') ?? []) : [];
}

function traceBuiltIn(tracer: Tracer, call: ts.CallExpression, first: ts.Expression): readonly Value[] | undefined {
  switch (calledPath(call)) {
    case 'Promise.resolve':
      return [tracer.intern({ kind: 'promise', node: call, inner: [first] })];
    case 'Promise.reject':
      return [tracer.intern({ kind: 'promise', node: call, inner: [] })];
    case 'Object.assign':
      return call.arguments.flatMap((argument) => tracer.valuesOf(argument));
    case 'Object.freeze':
    case 'Object.seal':
    case 'Object.create':
      return tracer.valuesOf(first);
    default:
      return undefined;
  }
}

/** What a function in test code gives its caller. */
export function resultsOf(tracer: Tracer, node: FunctionNode): readonly Value[] {
  if (node.asteriskToken) return [UNKNOWN];
  const inner = returnedExpressions(node);
  if (isAsync(node)) return [tracer.intern({ kind: 'promise', node, inner })];
  return inner.flatMap((returned) => tracer.valuesOf(returned));
}

function traceHelperCall(tracer: Tracer, helper: FunctionNode, call: ts.CallExpression): readonly Value[] {
  const claims = [helper.type, ...(call.typeArguments ?? []).slice(0, 1)].flatMap((type) => tracer.claim(type));
  const handedBack = returnedArgument(tracer, helper, call);
  if (handedBack) return [...tracer.valuesOf(handedBack), ...claims];
  // A generic builder makes a different thing for each caller.
  if (helper.typeParameters && helper.parameters.length > 0) return [tracer.typed(call)];
  const results = tracer.remember(helper.parameters, () => resultsOf(tracer, helper));
  return [...(results.length > 0 ? results : [UNKNOWN]), ...tracer.claim(helper.type)];
}

/** What a mock was made to give, as far as its own chain says: `vi.fn().mockReturnValue(client)`. */
export function resultsOfMock(tracer: Tracer, mock: Mock): readonly Value[] {
  const behaviours = [...mock.behaviours];
  for (
    let link = mock.node;
    ts.isPropertyAccessExpression(link.parent) || ts.isCallExpression(link.parent);
    link = link.parent
  ) {
    if (link.parent.expression !== link) break;
    if (ts.isCallExpression(link.parent))
      behaviours.push(...behavioursOf(link.parent, mockMethodCall(tracer, link.parent)));
  }
  const results = behaviours.flatMap(({ gives, value, at }): readonly Value[] => {
    if (!value || gives === 'rejects') return [];
    if (gives === 'resolves') return [tracer.intern({ kind: 'promise', node: at, inner: [value] })];
    const given = tracer.valuesOf(value);
    return gives === 'returns'
      ? given
      : given.flatMap((each) => (each.kind === 'function' ? resultsOf(tracer, each.node) : []));
  });
  return results.length > 0 ? results : [UNKNOWN];
}

export function behavioursOf(call: ts.CallExpression, found: MockMethodCall | undefined): Behaviour[] {
  if (found?.method.does !== 'give') return [];
  const { gives, every, accessor } = found.method;
  const values = every ? [...call.arguments] : [call.arguments[0]];
  return values.map((value) => ({ gives, value, at: found.nameNode, accessor }));
}

/** `stub(library).checkout(…)` and `sinon.mock(library).expects('checkout')`. */
function traceRecorded(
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

function traceApiCall(tracer: Tracer, node: ts.CallExpression, api: Api): readonly Value[] {
  const meaning = meaningOf(api);
  const [first] = node.arguments;
  const framework = api.framework.name;
  switch (meaning?.does) {
    case 'make-function':
      return traceMadeFunction(tracer, node, api, meaning);
    case 'stub-member':
      return traceStub(tracer, node, api, meaning);
    case 'replace-member':
      return node.arguments[2] ? tracer.valuesOf(node.arguments[2]) : [UNKNOWN];
    case 'pass-through':
      return first ? tracer.valuesOf(first) : [UNKNOWN];
    case 'run-callback':
      return (first ? tracer.valuesOf(first) : []).flatMap((each) =>
        each.kind === 'function' ? resultsOf(tracer, each.node) : [UNKNOWN],
      );
    case 'open-api':
      return [apiMember({ ...api, path: '' }, meaning.path)];
    case 'load-module':
      return traceModule(tracer, first);
    case 'make-spy-object':
      return [
        tracer.intern({ kind: 'spy-object', node, framework, holds: 'names' }),
        ...tracer.claim(node.typeArguments?.[0]),
      ];
    case 'double-of': {
      const supplied: readonly Value[] =
        meaning.holds === 'results'
          ? [tracer.intern({ kind: 'spy-object', node, framework, holds: 'results' })]
          : first
            ? tracer.valuesOf(first)
            : [];
      return [...supplied, real(() => doubledTypes(tracer, node, meaning), true)];
    }
    case 'match':
      return [tracer.intern({ kind: 'matcher', node, keys: meaning.keys ? first : undefined })];
    case 'describe-call':
    case 'open-expectations':
      return first ? [tracer.intern({ kind: 'recorder', node, framework, of: first, meaning })] : [UNKNOWN];
    case 'wrap-in-stream':
      return [tracer.intern({ kind: 'stream', node, inner: [...node.arguments] })];
    case 'define':
      // `it.each(table)` gives the function that defines the tests.
      return meaning.what === 'shared-suite' ? [UNKNOWN] : [api];
    default:
      return [UNKNOWN];
  }
}

/** The original of `createStubInstance(Library)`, `fake(Library)` or `mock<Library>()`. */
export function doubledTypes(
  tracer: Tracer,
  call: ts.CallExpression,
  meaning: Extract<ApiCall, { does: 'double-of' }>,
): ts.Type[] {
  const written = call.typeArguments?.[0];
  if (written) return claimedTypes(tracer, written);
  const [first] = call.arguments;
  if (meaning.holds === 'members' || !first) return [];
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
    accessor: accessorOf(node, meaning),
  };
  return [tracer.intern({ kind: 'mock', node, framework: api.framework.name, behaviours, stubs })];
}

function accessorOf(call: ts.CallExpression, { accessor }: StubMember): 'get' | 'set' | undefined {
  // Runners say it in a string (`'get'`), a list (`['get']`) or options (`{ getter: true }`).
  const extras = call.arguments.slice(2).filter((argument) => !ts.isFunctionLike(argument));
  const said = /^\[?['"`](get|set)['"`]|\b(get|set)ter: true/.exec(extras.at(-1)?.getText() ?? '');
  return ((said?.[1] ?? said?.[2]) as 'get' | 'set' | undefined) ?? accessor;
}
