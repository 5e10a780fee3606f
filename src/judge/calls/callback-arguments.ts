import ts from '#typescript';
import { type Shape, compareShape, primitiveKindOf, describeShape } from '../../compare/values';
import type { Use } from '../../interpreter/ledger';
import { Model } from '../../link/model';
import { usesOf } from '../../trace/symbols';
import { accessOn, callOf, writtenName } from '../../syntax/expressions';
import { destructuredNames } from '../../program/imports/import-bindings';
import { type Role, revised, signaturesOfRole } from '../../recognise/roles';
import { shapesOf } from '../values/shapes';
import { parameterType } from '../../compare/arity';
import { dependenceOn, originsOf } from '../values/dependence';
import { once } from '../../syntax/memo';
import { evidenceOn, surest } from '../evidence';
import { verdict, type Verdict } from '../verdict';
import { realParameters } from '../../syntax/functions';
import { typeOfMember } from '../../compare/members';
import { labelOf } from '../../recognise/handovers';
import { alternatives, isUndecided } from '../../compare/types';

/** A stub that calls its callback with a value which the original never passes in that place. */
export interface WrongCallbackArgument {
  at: ts.Expression;
  callback: string;
  parameter: string;
  type: ts.Type;
  shape: Shape;
  use: Use;
}

/** The calls that a stub makes of its parameter at a position, or of that one's members, each with the path to it. */
function callsOf({ tracer }: Model, { name }: ts.ParameterDeclaration): { call: ts.CallExpression; member?: string }[] {
  const called = (variable: ts.BindingName, member?: string): { call: ts.CallExpression; member?: string }[] =>
    (ts.isIdentifier(variable) ? usesOf(tracer, variable) : []).flatMap((word) => {
      const access = member === undefined ? accessOn(word) : undefined;
      const call = callOf(access ?? word);
      return call && (!access || writtenName(access)) ? { call, member: access ? writtenName(access) : member } : [];
    });
  return ts.isObjectBindingPattern(name)
    ? destructuredNames(name).flatMap(({ name: key, element }) => called(element.name, key))
    : called(name);
}

function judge(
  model: Model,
  callback: string,
  call: ts.CallExpression,
  signatures: readonly ts.Signature[],
  role: Role,
): Verdict<WrongCallbackArgument>[] {
  const { checker, tracer } = model;
  return call.arguments.flatMap((at, position) => {
    const values = tracer.valuesOf(at);
    const [shape, other] = values.flatMap((value) => (value.kind === 'real' ? [] : shapesOf(model, value)));
    const types = signatures.map((each) => parameterType(checker, each, position));
    const [type] = types;
    const isWrong = (each: ts.Type | undefined): boolean =>
      each !== undefined && shape !== undefined && compareShape(checker, shape, each) === 'cannot-fit';
    if (
      !shape ||
      other ||
      !type ||
      !types.every(isWrong) ||
      values.some((value) => value.kind === 'real' && !value.claimed)
    )
      return [];
    const parameter = signatures[0]?.getParameters()[position]?.name ?? `argument ${position + 1}`;
    const slot = { node: at, values, roles: [] };
    const dependence = dependenceOn(model, slot, shape, revised(role, { type, label: parameter, context: 'result' }));
    // A plain value that is right for another parameter shows that the order has changed, whatever becomes of it.
    const isMisplaced =
      alternatives(type).every((part) => primitiveKindOf(part) !== undefined && primitiveKindOf(part) !== shape.is) &&
      signatures.some((each) =>
        each
          .getParameters()
          .some((_, index) =>
            alternatives(parameterType(checker, each, index) ?? type).some(
              (part) => primitiveKindOf(part) === shape.is,
            ),
          ),
      );
    const use = once(() => {
      const { uses } = evidenceOn(model, originsOf(model, slot));
      return dependence.witness() ?? (isMisplaced && !uses.some(({ guarded }) => guarded) ? surest(uses) : undefined);
    });
    const grounds = isMisplaced
      ? { copes: () => !use() }
      : { ...dependence.grounds, copes: () => !use() || dependence.grounds.copes?.() };
    return verdict(at, `The callback never gets ${describeShape(shape)} there.`, grounds, () => ({
      at,
      callback,
      parameter,
      type,
      shape,
      use: use() as Use,
    }));
  });
}

export function wrongCallbackArguments(model: Model): Verdict<WrongCallbackArgument>[] {
  const { checker, links } = model;
  return [...links.roles.keys()].flatMap((stub) => {
    if (stub.kind !== 'function' || !model.owns(stub.node)) return [];
    return realParameters(stub.node).flatMap((parameter, position) =>
      (parameter.dotDotDotToken ? [] : callsOf(model, parameter)).flatMap(({ call, member }) => {
        const roles = model.rolesOf(stub);
        const given = roles
          .flatMap((role) => signaturesOfRole(checker, role))
          .flatMap((each) => parameterType(checker, each, position) ?? []);
        const types =
          member === undefined ? given : given.flatMap(alternatives).map((each) => typeOfMember(checker, each, member));
        const signatures = types.flatMap((each) =>
          each ? alternatives(each).flatMap((part) => part.getCallSignatures()) : [],
        );
        const isKnown = roles[0] && signatures.length > 0 && types.every((each) => each && !isUndecided(each));
        return isKnown && roles[0] && !call.arguments.some(ts.isSpreadElement)
          ? judge(model, labelOf(call.expression), call, signatures, roles[0])
          : [];
      }),
    );
  });
}
