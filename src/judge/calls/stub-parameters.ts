import ts from '#typescript';
import { shapeOfType, primitiveKindOf } from '../../compare/values';
import {
  outermost,
  callOf,
  accessOn,
  writtenName,
  callTaking,
  calledPath,
  assignmentTo,
  unwrap,
} from '../../syntax/expressions';
import { Model } from '../../link/model';
import { signaturesOfRole } from '../../recognise/roles';
import { usesAround } from '../../uses';
import { realParameters } from '../../syntax/functions';
import { usesOf } from '../../trace/symbols';
import { verdict, type Verdict } from '../verdict';
import { alternatives } from '../../compare/types';
import type { Checker } from '../../program/checker';
import { destructuredNames } from '../../program/imports/import-bindings';

/** A stub that treats a parameter as what the code never passes there. */
export interface WrongParameter {
  at: ts.ParameterDeclaration;
  /** What the stub does with it. */
  use: ts.Node;
  argument: ts.Expression;
  type: ts.Type;
}

const { SyntaxKind: Kind } = ts;
const EQUALITIES = new Set([Kind.EqualsEqualsEqualsToken, Kind.ExclamationEqualsEqualsToken]);

/** The kind of value that each of a type's parts is, where that is plain. */
function kindsOf(checker: Checker, type: ts.Type): string[] | undefined {
  const kinds = alternatives(type).map((part) =>
    part.getCallSignatures().length > 0 ? 'function' : shapeOfType(checker, part)?.is,
  );
  return kinds.length > 0 && kinds.every((kind) => kind !== undefined) ? kinds : undefined;
}

/** Whether a mention of a parameter cannot work with a value of the type that arrives. */
function misuses(checker: Checker, word: ts.Node, type: ts.Type, kinds: readonly string[]): boolean {
  const node = outermost(word);
  const { parent } = node;
  const differs = (other: ts.Node): boolean =>
    kindsOf(checker, checker.getTypeAtLocation(other))?.every((kind) => kind !== 'object' && !kinds.includes(kind)) ??
    false;
  if (ts.isBinaryExpression(parent) && EQUALITIES.has(parent.operatorToken.kind))
    return differs(parent.left === node ? parent.right : parent.left);
  if (ts.isSwitchStatement(parent)) {
    const cases = parent.caseBlock.clauses.filter(ts.isCaseClause);
    return cases.length > 0 && cases.every(({ expression }) => differs(expression));
  }
  if (callOf(word)) return !kinds.includes('function');
  // An object may have more than its type says.
  if (kinds.includes('object')) return false;
  const access = accessOn(word);
  const name = access && !access.questionDotToken ? writtenName(access) : undefined;
  if (access && name !== undefined) {
    // A stub may give a function members of its own, and read them back.
    const mayBeAdded =
      assignmentTo(access) ?? (kinds.includes('function') && !(name in Array.prototype || name in String.prototype));
    return (
      !mayBeAdded &&
      !/^\d+$/.test(name) &&
      alternatives(type).every((part) => !checker.getApparentType(part).getProperty(name))
    );
  }
  const call = callTaking(word);
  const isIterated =
    ts.isForOfStatement(parent) ||
    ts.isSpreadElement(parent) ||
    (call && ts.isCallExpression(call) && calledPath(call)?.startsWith('Promise.all'));
  return Boolean(isIterated) && !kinds.includes('array') && !kinds.includes('string');
}

/** A member that a pattern takes from a plain value, which has none of that name. */
function missingPart(
  checker: Checker,
  { name }: ts.ParameterDeclaration,
  type: ts.Type,
  kinds: readonly string[],
): ts.Node | undefined {
  const parts =
    ts.isObjectBindingPattern(name) && !kinds.includes('object') && !kinds.includes('function')
      ? destructuredNames(name)
      : [];
  return parts.find((part) => alternatives(type).every((each) => !checker.getApparentType(each).getProperty(part.name)))
    ?.element;
}

/** Whether a parameter is declared as a plain value that arrives further on, so that another has come before it. */
function isForLaterArgument(
  checker: Checker,
  { type }: ts.ParameterDeclaration,
  call: ts.CallExpression,
  position: number,
  kinds: readonly string[],
): boolean {
  const wanted = type && primitiveKindOf(checker.getTypeFromTypeNode(type));
  const isWanted = (each: ts.Expression): boolean => primitiveKindOf(checker.getTypeAtLocation(each)) === wanted;
  return wanted !== undefined && !kinds.includes(wanted) && call.arguments.slice(position + 1).some(isWanted);
}

function isChecked(word: ts.Node): boolean {
  const { parent } = outermost(word);
  const call = callTaking(word);
  const isTest =
    ts.isBinaryExpression(parent) && [Kind.InstanceOfKeyword, Kind.InKeyword].includes(parent.operatorToken.kind);
  return (
    ts.isTypeOfExpression(parent) ||
    isTest ||
    assignmentTo(word) !== undefined ||
    (call !== undefined && ts.isCallExpression(call) && calledPath(call) === 'Array.isArray')
  );
}

export function wrongParameters(model: Model): Verdict<WrongParameter>[] {
  const { checker, tracer, links } = model;
  const stubs = [...links.roles.keys()].filter(
    (value) => value.kind === 'function' && value.node.parameters.length > 0 && model.owns(value.node),
  );
  return stubs.flatMap((stub) => {
    if (stub.kind !== 'function') return [];
    const declarations = new Set(
      model
        .rolesOf(stub)
        .flatMap((role) => signaturesOfRole(checker, role))
        .map(({ declaration }) => declaration),
    );
    const reached = declarations.size > 0 ? [...(usesAround(model, stub.node).stubCalls.get(stub.node) ?? [])] : [];
    const calls = reached
      .map(({ at }) => at)
      .filter(ts.isCallExpression)
      .filter(
        (call) =>
          !call.arguments.some(ts.isSpreadElement) && declarations.has(checker.getResolvedSignature(call)?.declaration),
      );
    if (calls.length === 0 || calls.length < reached.length) return [];
    return realParameters(stub.node).flatMap((at, position) => {
      const words = ts.isIdentifier(at.name) && !at.dotDotDotToken ? usesOf(tracer, at.name) : [];
      // A stub that answers several calls is wrong only if it is wrong for each.
      const found = calls.map((call) => {
        const argument = call.arguments[position];
        const type = argument && checker.getTypeAtLocation(unwrap(argument));
        const kinds = type && kindsOf(checker, type);
        const use =
          kinds &&
          (words.find((word) => misuses(checker, word, type, kinds)) ??
            missingPart(checker, at, type, kinds) ??
            (isForLaterArgument(checker, at, call, position, kinds) ? words[0] : undefined));
        return use && { at, use, argument, type };
      });
      const [first] = found;
      if (!first || found.includes(undefined)) return [];
      // The test may have forced in a value that its type rules out, and that suits the stub.
      const declared = kindsOf(checker, first.type)?.map((kind) =>
        kind === 'array' || kind === 'promise' ? 'object' : kind,
      );
      const isForced = (): boolean =>
        reached.some(({ types: { [position]: type } }) => type !== undefined && !declared?.includes(type));
      return verdict(
        at,
        'The stub expects another kind of argument.',
        { copes: () => words.some(isChecked), 'used-as-it-is': isForced },
        () => first,
      );
    });
  });
}
