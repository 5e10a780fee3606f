import { usesAround } from '../../uses';
import ts from '#typescript';
import { arityOf, describeArities, describeSignature, type Arity } from '../../compare/arity';
import { nameOfLabel } from '../../compare/original-names';
import { settled } from '../../compare/types';
import { failureChecks } from '../../libraries';
import { REACT_COMPONENT_ARGUMENTS, reactElementTypes } from '../../libraries/react/components';
import type { ArgumentList, IndexedCallback } from '../../recognise/facts';
import { isForced } from '../../trace/forced';
import { labelOf } from '../../recognise/handovers';
import { invocationOf } from '../../trace/invocations';
import type { Model } from '../../link/model';
import { decisiveRoles, signaturesOfRole, type Role } from '../../recognise/roles';
import { realTypes } from '../../trace/values';
import { callsTo } from '../../trace/variables';
import {
  calledName,
  callTaking,
  contains,
  isAccess,
  isJavaScript,
  nameNodeOf,
  namesAfter,
  unwrap,
} from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { enclosingFunction, realParameters, isFunctionNode } from '../../syntax/functions';
import { placeOf, modelsReaching, servesProduction, type Place } from '../elsewhere';
import { verdict, type Grounds, type Verdict } from '../verdict';
import { callSitesOf, isCalledThroughWiderType, isCountChecked } from './call-sites';

/** A number of arguments or parameters that no signature of the original takes. */
export interface ArityMismatch extends Place {
  of: 'implementation' | 'expectation' | 'stub' | 'call' | 'callback';
  /** The test asserts that there was no such call. */
  isDenial?: boolean;
  /** For a callback, its index. */
  count: number;
  /** As written in a message: `renew(loanId: number)`, and `1 argument`. */
  signature: string;
  takes: string;
}

interface Callee {
  name: string;
  signatures: readonly ts.Signature[];
}

function calleeOf({ checker }: Model, roles: readonly Role[]): Callee | undefined {
  const each = roles.map((role) => signaturesOfRole(checker, role));
  // The name that real code gives it says more than the test's own.
  const role = roles.find(({ via }) => via === 'argument') ?? roles[0];
  return role && each.every(({ length }) => length > 0)
    ? { name: role.label, signatures: [...new Set(each.flat())] }
    : undefined;
}

function receivedBy({ checker }: Model, signature: ts.Signature): Arity {
  const arity = arityOf(checker, signature);
  if (arity.max >= REACT_COMPONENT_ARGUMENTS) return arity;
  const result = signature.getReturnType();
  const isComponent = [result, ...settled(checker, result)].some((type) =>
    reactElementTypes.has((type.aliasSymbol ?? type.getSymbol())?.name ?? ''),
  );
  return isComponent ? { ...arity, max: REACT_COMPONENT_ARGUMENTS } : arity;
}

function fits(model: Model, { signatures }: Callee, count: number, mayBeFewer: boolean): boolean {
  const within = ({ min, max }: Arity): boolean => count <= max && (mayBeFewer || count >= min);
  return signatures.some((each) => within(arityOf(model.checker, each)) || within(receivedBy(model, each)));
}

function judged(
  { checker }: Model,
  { name, signatures }: Callee,
  found: Omit<ArityMismatch, 'signature' | 'takes'>,
  grounds: Grounds,
): Verdict<ArityMismatch> {
  const [only, other] = signatures;
  const takes = describeArities(signatures.map((each) => arityOf(checker, each)));
  const shown = nameOfLabel(name, only?.declaration);
  return verdict(found.at, `\`${shown}\` takes ${takes}.`, grounds, () => ({
    ...found,
    signature: only && !other ? describeSignature(checker, shown, only) : shown,
    takes,
  }));
}

function most({ checker }: Model, { signatures }: Callee): number {
  return Math.max(...signatures.map((each) => arityOf(checker, each).max));
}

function isOwn({ project }: Model, { declaration }: ts.Signature): boolean {
  return !declaration || project.sideOf(declaration.getSourceFile()) !== 'third-party';
}

/** Whether the code under test may pass that many arguments all the same. */
function mayReceive(model: Model, around: ts.Node, callee: Callee, count: number): boolean {
  const { name, signatures } = callee;
  const { calls, byReference } = callSitesOf(model, around, name, signatures);
  const mayPass = (call: ts.CallExpression): boolean =>
    call.arguments.some(ts.isSpreadElement) ||
    (call.arguments.length === count && !isCountChecked(model.checker, call));
  return (
    (byReference && count > most(model, callee)) ||
    calls.some(mayPass) ||
    [...usesAround(model, around).received].some(
      ([call, given]) => given.length === count && ts.isCallExpression(call) && calledName(call) === name,
    ) ||
    isCalledThroughWiderType(model, name, signatures, count)
  );
}

function isIdle({ name, parent, questionToken, initializer }: ts.ParameterDeclaration): boolean {
  const isRead =
    !ts.isIdentifier(name) ||
    occurrences(parent.getSourceFile(), name.text).some((word) => word !== name && contains(parent, word));
  return !isRead && (questionToken ?? initializer) !== undefined;
}

export function arityMismatches(model: Model): Verdict<ArityMismatch>[] {
  const { argumentLists, forcedCalls, indexedCallbacks } = model.facts;
  return [
    ...implementationMismatches(model),
    ...argumentLists.flatMap((list) => listMismatch(model, list) ?? []),
    ...forcedCalls.flatMap((call) => callMismatch(model, call) ?? []),
    ...indexedCallbacks.flatMap((callback) => missingCallback(model, callback) ?? []),
  ];
}

function* implementationMismatches(model: Model): Generator<Verdict<ArityMismatch>> {
  for (const [value, all] of model.links.roles) {
    if (value.kind !== 'function') continue;
    const parameters = realParameters(value.node).filter((parameter) => !parameter.dotDotDotToken);
    const count = parameters.length;
    const roles = count > 0 ? model.rolesOf(value) : [];
    const callee = calleeOf(model, roles);
    if (!callee || fits(model, callee, count, true)) continue;
    const fitsIn = ({ links, tracer }: Model): boolean => {
      const merged = calleeOf(model, decisiveRoles([...all, ...(links.roles.get(tracer.intern(value)) ?? [])]));
      return !merged || fits(model, merged, count, true);
    };
    const at = parameters[most(model, callee)] ?? value.node;
    const place = placeOf(model, at, roles);
    yield judged(
      model,
      callee,
      { at, origin: '', ...place, of: 'implementation', count },
      {
        'reported-elsewhere': () => !place,
        'idle-parameter': () => !model.owns(value.node) && parameters.slice(most(model, callee)).every(isIdle),
        // Test code that calls the function itself may give it more.
        bookkeeping: () =>
          callsTo(model.tracer, value.node).some((call) => (call.arguments?.length ?? 0) > most(model, callee)),
        'library-typings': () =>
          ts.isConstructorDeclaration(value.node) && !callee.signatures.every((each) => isOwn(model, each)),
        'unchecked-call': () => mayReceive(model, value.node, callee, count),
        'other-role': () => servesProduction(model, value.node) || [...modelsReaching(model, value.node)].some(fitsIn),
      },
    );
  }
}

function listMismatch(model: Model, list: ArgumentList): Verdict<ArityMismatch> | undefined {
  const callee = calleeOf(model, model.originalsOf(list.targets, list.subject));
  const count = list.arguments.length;
  if (!callee || fits(model, callee, count, list.match === 'prefix')) return undefined;
  const at = list.arguments[most(model, callee)] ?? list.at;
  return judged(
    model,
    callee,
    { at, origin: '', of: list.purpose, count, isDenial: list.negated },
    {
      'unchecked-call': () => mayReceive(model, list.at, callee, count),
    },
  );
}

/** A stub that calls an argument which the original never gets, as `callsArgWith(3, …)` for two parameters. */
function missingCallback(
  model: Model,
  { targets, subject, index, at }: IndexedCallback,
): Verdict<ArityMismatch> | undefined {
  const callee = calleeOf(model, model.originalsOf(targets, subject));
  if (!callee || index < most(model, callee)) return undefined;
  return judged(model, callee, { at, origin: '', of: 'callback', count: index }, {});
}

/** A call that is expected to throw leaves arguments out on purpose. */
function isExpectedToFail({ tracer }: Model, call: ts.Node): boolean {
  const asserted = callTaking(call) ?? callTaking(enclosingFunction(call) ?? call);
  const api = asserted && tracer.apiOf(asserted.expression);
  return (
    api !== undefined &&
    [...api.path.split('.'), ...namesAfter(asserted as ts.Node)].some((name) => failureChecks.get(name) === 'fails')
  );
}

/** Whether the first thing that a function does with each parameter past a count is to check it. */
function checksOmitted({ declaration }: ts.Signature, count: number): boolean {
  if (!declaration || !isFunctionNode(declaration)) return false;
  return realParameters(declaration)
    .slice(count)
    .every(({ name, questionToken, initializer }) => {
      if (questionToken ?? initializer) return true;
      const words = occurrences(declaration.getSourceFile(), name.getText());
      const first = words.find((word) => word !== name && contains(declaration, word));
      return first !== undefined && isChecked(callTaking(first) ?? first);
    });
}

function isChecked(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent) || ts.isTypeOfExpression(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (!ts.isBinaryExpression(parent)) return isAccess(parent) && parent.questionDotToken !== undefined;
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  return (
    parent.left === node &&
    [AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken].includes(parent.operatorToken.kind)
  );
}

/** Whether the test gives the function itself a signature that it spells out, and so calls it that way knowingly. */
function isRestated({ checker, tracer }: Model, call: ts.CallExpression | ts.NewExpression): boolean {
  const stated = isAccess(unwrap(call.expression))
    ? undefined
    : checker.getTypeAtLocation(call.expression).getCallSignatures()[0];
  return (
    stated?.declaration !== undefined &&
    ts.isFunctionTypeNode(stated.declaration) &&
    tracer.isTestCode(stated.declaration)
  );
}

/** A conditional type picks its branch by a type that may be wider than the value, which is why a test casts it. */
function isOneBranch({ declaration }: ts.Signature): boolean {
  const outer = declaration && ts.findAncestor(declaration.parent, (node) => !ts.isParenthesizedTypeNode(node));
  return outer !== undefined && ts.isConditionalTypeNode(outer);
}

/** Whether a module mock has put a double in a function's place. The test calls that only to get at what it was told. */
function isMockedExport({ checker, moduleMocks }: Model, type: ts.Type): boolean {
  return moduleMocks.some(({ module, exports, unmocks, call }) => {
    const isReplaced = ({ name }: ts.Symbol): boolean =>
      exports ? exports.members.some((member) => member.name === name) : call.arguments.length === 1;
    const all = module && !unmocks ? checker.getExportsOfModule(module) : [];
    return all.some((each) => isReplaced(each) && checker.getTypeOfSymbol(each) === type);
  });
}

function callMismatch(model: Model, call: ts.CallExpression | ts.NewExpression): Verdict<ArityMismatch> | undefined {
  const { tracer } = model;
  const { callee: called, given } = invocationOf(tracer, call);
  const values = tracer.valuesOf(called);
  if (given.some(ts.isSpreadElement) || values.some(({ kind }) => kind !== 'real')) return undefined;
  // A cast may name the wrong class, so only what the value is known to be counts.
  const known = values.filter((value) => value.kind === 'real' && !value.claimed);
  const each = realTypes(known).map((type) =>
    ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures(),
  );
  const signatures = each.flat();
  if (each.length === 0 || each.some(({ length }) => length === 0)) return undefined;
  const written = unwrap(called);
  const callee = { name: labelOf(written), signatures };
  const count = given.length;
  const mayBeFewer = isJavaScript(model.file) || !(isForced(tracer, called) || ts.isElementAccessExpression(written));
  if (fits(model, callee, count, mayBeFewer)) return undefined;
  const isFewer = count < most(model, callee);
  const at = given[most(model, callee)] ?? (isAccess(written) ? nameNodeOf(written) : written);
  return judged(
    model,
    callee,
    { at, origin: '', of: 'call', count },
    {
      // A cast on a library's function is there to get round its typings.
      'library-typings': () => !signatures.every((signature) => isOwn(model, signature)),
      'conditional-signature': () => signatures.some(isOneBranch),
      'on-purpose': () => isRestated(model, call) || (isFewer && isExpectedToFail(model, call)),
      copes: () => isFewer && signatures.some((signature) => checksOmitted(signature, count)),
      'mocked-callee': () => realTypes(known).some((type) => isMockedExport(model, type)),
    },
  );
}
