import ts from '#typescript';
import { isMethod, memberOf } from '../../compare/members';
import type { MemberUse } from '../../recognise/facts';
import type { Model } from '../../link/model';
import { isCallable, isHolder, realTypes, type Value } from '../../trace/values';
import { accessOn, callOf, callTaking, contains, unwrap, walk, writtenName } from '../../syntax/expressions';
import { append, occurrences } from '../../syntax/file-index';
import { plainName } from '../../syntax/functions';
import { isThirdParty } from '../members/existence';
import { membersReachedFrom } from './own-members';
import { provesStub } from './proven-stubs';
import { blockOf, runsBefore } from '../test-structure';

/** How the stub has to show: as the very call that is asserted on, in an asserted value, or anywhere in reach. */
export type When = 'itself' | 'asserted' | 'reached';

/** A stub on the very object whose behaviour the test goes on to assert on. */
export interface StubbedSubject {
  stub: MemberUse;
  /** The member that the test exercises. */
  exercised: string;
  subject: string;
}

/** Whether a replacement calls a variable in which the test has kept the real method. */
function callsOriginal({ tracer }: Model, replacement: ts.Node, name: string): boolean {
  const isOriginal = (type: ts.Type): boolean => type.getSymbol()?.name === name;
  let calls = false;
  walk(replacement, (node) => {
    calls ||=
      ts.isIdentifier(node) &&
      (callOf(node) ?? accessOn(node)) !== undefined &&
      realTypes(tracer.valuesOf(node)).some(isOriginal);
    return !calls && !ts.isTypeNode(node);
  });
  return calls;
}

/** Whether the real method stops running. A spy that only observes leaves it in place. */
function replacesMethod(model: Model, { how, name, supplied = [] }: MemberUse): boolean {
  const { facts } = model;
  if (how !== 'stub' && how !== 'write') return false;
  return supplied.filter(isCallable).some((value) => {
    if (value.kind === 'function') return !callsOriginal(model, value.node, name);
    if (facts.callingThrough.has(value) || value.stubs?.accessor) return false;
    return !value.stubs || value.stubs.replaces || facts.replacements.has(value);
  });
}

function assertionsByTest(model: Model): Map<ts.Node, ts.Node[]> {
  const byTest = new Map<ts.Node, ts.Node[]>();
  for (const { node, subjects } of model.facts.assertions) {
    const test = blockOf(model, node)?.call;
    if (test) for (const subject of subjects) append(byTest, test, subject);
  }
  return byTest;
}

/** Whether the result of a call is what an assertion looks at, directly or through a variable. */
function isAssertedOn(model: Model, use: ts.Node, subjects: readonly ts.Node[]): boolean {
  if (subjects.some((subject) => contains(subject, use))) return true;
  const holder = ts.findAncestor(use, (node) => ts.isVariableDeclaration(node) || ts.isStatement(node));
  if (!holder || !ts.isVariableDeclaration(holder)) return false;
  return occurrences(model.file, plainName(holder) ?? '').some((word) =>
    subjects.some((subject) => contains(subject, word)),
  );
}

function subjectTypes(model: Model, { owners }: MemberUse): ts.Type[] {
  const holders = owners.filter(isHolder);
  const roles = holders.flatMap((holder) => model.rolesOf(holder));
  if (holders.length > 0)
    return roles.every(({ via }) => via === 'self' || via === 'heritage') ? roles.map(({ type }) => type) : [];
  return realTypes(owners).filter((type) => !isThirdParty(model.project, type));
}

function isVariableUse(word: ts.Identifier): boolean {
  const { parent } = word;
  return !(ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) || parent.name !== word;
}

/** The names that the stubbed object goes by: its own, or for a prototype, those of the instances made from it. */
function mentionsOfSubject(
  { tracer, file }: Model,
  receiver: ts.Expression,
): { name: string; mentions: ts.Node[] } | undefined {
  const inner = unwrap(receiver);
  const isPrototype = ts.isPropertyAccessExpression(inner) && inner.name.text === 'prototype';
  const name = isPrototype ? unwrap(inner.expression) : inner;
  if (!ts.isIdentifier(name)) return undefined;
  const uses = (of: ts.Node): ts.Node[] => {
    if (!ts.isIdentifier(of)) return [];
    const symbol = tracer.symbolOf(of);
    return occurrences(file, of.text).filter(
      (word) => ts.isIdentifier(word) && isVariableUse(word) && tracer.symbolOf(word) === symbol,
    );
  };
  if (!isPrototype) return { name: name.text, mentions: uses(name) };
  const made = uses(name).flatMap(({ parent }) => (ts.isNewExpression(parent) ? [parent] : []));
  const holders = made.flatMap(({ parent }): ts.Node[] =>
    ts.isVariableDeclaration(parent) ? [parent.name] : ts.isBinaryExpression(parent) ? [parent.left] : [],
  );
  return { name: name.text, mentions: [...made, ...holders.flatMap(uses)] };
}

function judge(model: Model, stub: MemberUse, when: When): StubbedSubject | undefined {
  const { checker, project, facts } = model;
  const type = subjectTypes(model, stub).find((each) => {
    const member = memberOf(checker, each, stub.name);
    return member && isMethod(member);
  });
  const found = type && stub.receiver && mentionsOfSubject(model, stub.receiver);
  if (!type || !found) return undefined;
  const isCollaborator = found.mentions.some((mention) => {
    const call = callTaking(mention);
    const isHanded = call
      ? !ts.isCallExpression(call) || !model.tracer.meaningOf(call)
      : ts.isPropertyAssignment(mention.parent) || ts.isShorthandPropertyAssignment(mention.parent);
    return isHanded && (runsBefore(model, mention, stub.node) || runsBefore(model, stub.node, mention));
  });

  for (const mention of found.mentions) {
    const access = accessOn(mention);
    const exercised = access && writtenName(access);
    if (
      !access ||
      exercised === undefined ||
      facts.mockExpressions.has(access) ||
      !runsBefore(model, stub.node, access)
    )
      continue;
    const subjects = model.shared(assertionsByTest).get(blockOf(model, access)?.call ?? access) ?? [];
    // A spy from a hook only observes, except in the tests that tell it what to do.
    const isObserving = (value: Value): boolean =>
      value.kind === 'mock' &&
      value.stubs?.replaces === false &&
      !facts.replacements.get(value)?.some((each) => runsBefore(model, each, access));
    if (stub.supplied?.every(isObserving)) continue;
    const restorations = stub.supplied?.flatMap((value) => facts.restorations.get(value) ?? []) ?? [];
    if (restorations.some((each) => each.pos > stub.node.pos && runsBefore(model, each, access))) continue;
    const call = callOf(access);
    // `expect(registry.find('a').open).toHaveBeenCalled()` goes through the stub only to get at a double.
    const beyond = call && accessOn(call);
    if (exercised === stub.name && (!call || (beyond && facts.mockExpressions.has(beyond)))) continue;
    const reached = project.memo(`reached from ${exercised}`, type, () => membersReachedFrom(checker, type, exercised));
    if (!reached.has(stub.name)) continue;
    // An effect is asserted on after the call; a collaborator may be called only to set it up.
    const hasEffect = call !== undefined && exercised !== stub.name && subjects.some(({ pos }) => pos > access.pos);
    const isAsserted = isAssertedOn(model, access, subjects);
    if (isCollaborator || !(hasEffect || isAsserted)) continue;
    if (when === 'reached' || exercised === stub.name || (when === 'asserted' && provesStub(model, stub, type)))
      return { stub, exercised, subject: found.name };
  }
  return undefined;
}

export function stubbedSubjects(model: Model, when: When): StubbedSubject[] {
  return model.facts.memberUses.flatMap((use) => (replacesMethod(model, use) && judge(model, use, when)) || []);
}
