import ts from '#typescript';
import { meaningOf } from '../libraries';
import { AS_READONLY } from '../libraries/angular';
import { AS_OBSERVABLE } from '../libraries/rxjs';
import { emitterClasses } from '../libraries/type-names';
import { calledName, calledPath, isAccess, unwrap, walk, type Access } from '../syntax/expressions';
import {
  isAsync,
  isFunctionNode,
  plainName,
  realParameters,
  returnedExpressions,
  type FunctionNode,
} from '../syntax/functions';
import { traceApiCall, traceRecorded, traceWrapper } from './api-values';
import { traceModule } from './imports';
import { inheritsFromFunction } from './invocations';
import { mockMethodCall } from './mock-methods';
import { builtByHelper, builtFromNames } from './name-lists';
import { originalsOfType } from './originals';
import { givenToThen } from './promise-chains';
import { resultsOf, resultsOfMock } from './results';
import { injectedTypes } from './tokens';
import type { Tracer } from './tracer';
import { mapReal, UNKNOWN, type Real, type Value } from './values';
import { symbolOf } from './symbols';
import { originalModule, returnedArgument } from './variables';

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

  const bound = traceBound(tracer, call) ?? traceView(tracer, call);
  if (bound) return bound;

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

/** `method.bind(object)` is the method, where it is real. */
function traceBound(tracer: Tracer, call: ts.CallExpression): readonly Value[] | undefined {
  if (call.arguments.length !== 1 || calledName(call) !== 'bind') return undefined;
  const functions = tracer.valuesOf((unwrap(call.expression) as Access).expression);
  if (functions.length === 0 || functions.some(({ kind }) => kind !== 'real')) return undefined;
  return mapReal(functions, (type) => (inheritsFromFunction(type, 'bind') ? [type] : tracer.typed(call).types()));
}

/** `subject.asObservable()` and `signal.asReadonly()` deliver the same values. */
function traceView(tracer: Tracer, call: ts.CallExpression): readonly Value[] | undefined {
  const name = calledName(call);
  if (name !== AS_OBSERVABLE && name !== AS_READONLY) return undefined;
  const holders = tracer
    .valuesOf((unwrap(call.expression) as Access).expression)
    .filter((value) => value.kind !== 'real' || !value.claimed);
  return holders.length > 0 && holders.every(({ kind }) => kind === 'stream' || kind === 'signal')
    ? holders
    : undefined;
}

export function traceNew(tracer: Tracer, node: ts.NewExpression): readonly Value[] {
  const name = ts.isIdentifier(node.expression) ? node.expression.text : undefined;
  if (name === 'Promise') return [tracer.intern({ kind: 'promise', node, inner: resolvedBy(node.arguments?.[0]) })];
  if (emitterClasses.has(name ?? '')) return [tracer.intern({ kind: 'prototype', node }), tracer.typed(node)];
  // A proxy may answer to any name.
  if (name === 'Proxy') return [UNKNOWN];
  const classes = tracer.valuesOf(node.expression);
  const fromTest = classes.flatMap((value): readonly Value[] => {
    if (value.kind === 'class') return tracer.instanceOf(value.node);
    const meaning = value.kind === 'api' ? meaningOf(value) : undefined;
    if (meaning?.does === 'wrap') return traceWrapper(tracer, node, meaning);
    return value.kind === 'mock' ? resultsOfMock(tracer, value) : value.kind === 'real' ? [] : [UNKNOWN];
  });
  return [...fromTest, ...realResults(tracer, classes, node).map((value) => ({ ...value, constructed: true }))];
}

/** What an executor passes to its `resolve`. */
function resolvedBy(executor: ts.Expression | undefined): ts.Expression[] {
  const [resolve] = executor && isFunctionNode(executor) ? executor.parameters.map(plainName) : [];
  const given: ts.Expression[] = [];
  if (!executor || resolve === undefined) return given;
  walk(executor, (node) => {
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === resolve)
      given.push(...node.arguments.slice(0, 1));
    // An inner promise has a `resolve` of its own.
    return !ts.isNewExpression(node);
  });
  return given;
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

function traceBuiltIn(tracer: Tracer, call: ts.CallExpression, first: ts.Expression): readonly Value[] | undefined {
  if (isFunctionNode(first) && givenToThen(tracer, call))
    return [tracer.intern({ kind: 'promise', node: call, inner: returnedExpressions(first) })];
  const built = builtFromNames(tracer, call);
  if (built) return [built, ...tracer.claim(call.typeArguments?.[0])];
  const maker = calledName(call) === 'map' ? first : calledPath(call) === 'Array.from' ? call.arguments[1] : undefined;
  const inner = maker && isFunctionNode(maker) && !isAsync(maker) ? returnedExpressions(maker) : [];
  if (inner.some((each) => ts.isObjectLiteralExpression(unwrap(each))))
    return [tracer.intern({ kind: 'list', node: call, inner }), tracer.typed(call)];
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

function traceHelperCall(tracer: Tracer, helper: FunctionNode, call: ts.CallExpression): readonly Value[] {
  const claims = [helper.type, ...(call.typeArguments ?? []).slice(0, 1)].flatMap((type) => tracer.claim(type));
  const built = builtByHelper(tracer, helper, call);
  if (built) return [built, ...claims];
  const handedBack = returnedArgument(tracer, helper, call);
  // A default value would serve every caller, whatever each one asks for.
  if (handedBack)
    return [...(ts.isParameter(handedBack.parent) && call.typeArguments ? [] : tracer.valuesOf(handedBack)), ...claims];
  // A generic builder makes a different thing for each caller. Its overloads alone may say that it is one.
  if ((helper.typeParameters ?? call.typeArguments) && helper.parameters.length > 0) return [tracer.typed(call)];
  const results = tracer.remember(helper.parameters, () => resultsOf(tracer, helper));
  // A builder that names no original may build a different thing for each caller.
  const isStated = helper.type !== undefined || results.some(({ kind }) => kind === 'real');
  const own = isStated ? results : results.map((value) => builtFor(tracer, value, helper, call));
  return [...(own.length > 0 ? own : [UNKNOWN]), ...tracer.claim(helper.type)];
}

/** `{ ...defaults, ...overrides }` with the overrides of this call alone. */
function builtFor(tracer: Tracer, value: Value, helper: FunctionNode, call: ts.CallExpression): Value {
  if (value.kind !== 'object' || value.given || call.arguments.some(ts.isSpreadElement)) return value;
  const given = new Map<ts.Node, readonly Value[]>();
  for (const spread of value.node.properties.filter(ts.isSpreadAssignment)) {
    const declaration = symbolOf(tracer.checker, unwrap(spread.expression))?.valueDeclaration;
    const index = realParameters(helper).findIndex(
      (parameter) => parameter === declaration && !parameter.dotDotDotToken,
    );
    const argument = call.arguments[index] ?? realParameters(helper)[index]?.initializer;
    if (index !== -1)
      given.set(spread, argument ? tracer.valuesOf(argument) : [{ kind: 'primitive', node: call, type: 'undefined' }]);
  }
  return given.size > 0 ? { ...value, given } : value;
}
