import ts from 'typescript';
import { memberOf } from '../../compare/members';
import type { Model } from '../../link/model';
import { targetsOf } from '../../recognise/roles';
import { isHolder, realTypes, type Holder, type Value } from '../../trace/values';
import { symbolOf } from '../../trace/symbols';
import {
  accessOn,
  calledPath,
  callOf,
  callTaking,
  isAssignment,
  outermost,
  writtenName,
} from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { declaredName, enclosingFunction } from '../../syntax/functions';
import { bodyOfSignatures, NeedFinder, type Need } from './needed-members';
import { bodyOfMember } from '../production-code';
import { blockOf, runsBefore } from '../test-structure';

/** A member that a partial double lacks, though the code that it is handed to needs it. */
export interface MissingMember {
  double: Holder;
  argument: ts.Expression;
  name: string;
  need: Need;
}

/** The members that the test goes on to call on what it has constructed. */
function membersCalledOn(model: Model, made: ts.NewExpression): string[] {
  const { checker, file } = model;
  const { parent } = outermost(made);
  const name = ts.isVariableDeclaration(parent) ? parent.name : isAssignment(parent) ? parent.left : undefined;
  const symbol = name && ts.isIdentifier(name) ? symbolOf(checker, name) : undefined;
  const words =
    name && symbol ? occurrences(file, name.getText()).filter((word) => symbolOf(checker, word) === symbol) : [];
  const remakes = words.filter((word) => word !== name && isAssignment(word.parent) && word.parent.left === word);
  const isThisOne = (word: ts.Node): boolean =>
    (runsBefore(model, made, word) ||
      (!blockOf(model, made) &&
        (ts.isVariableDeclaration(parent) || enclosingFunction(made) === enclosingFunction(word)))) &&
    !remakes.some((remake) => runsBefore(model, remake, word) && !runsBefore(model, remake, made));
  return [made, ...words.filter(isThisOne)].flatMap((each) => {
    const access = accessOn(each);
    return (access && callOf(access) && writtenName(access)) ?? [];
  });
}

function needsOf(model: Model, call: ts.CallExpression | ts.NewExpression, index: number): Need[] {
  const { checker, tracer, facts, moduleMocks } = model;
  const [callee, other] = realTypes(tracer.valuesOf(call.expression));
  if (!callee || other) return [];
  const signatures = ts.isNewExpression(call) ? callee.getConstructSignatures() : callee.getCallSignatures();
  const body = bodyOfSignatures(signatures);
  const isMocked = (code: ts.Node): boolean =>
    moduleMocks.some(({ module }) => module?.valueDeclaration === code.getSourceFile()) ||
    facts.memberUses.some(({ how, name }) => how === 'stub' && name === declaredName(code)?.text);
  if (!body || isMocked(body)) return [];
  // Set-up in a hook serves every test of its suite.
  const block = blockOf(model, call);
  const scope = block?.what === 'test' ? block.call : (enclosingFunction(block?.call ?? call) ?? model.file);
  const succeeds = !/throw|reject|catch|error/i.test(scope.getText());
  const subject = ts.isNewExpression(call) ? signatures[0]?.getReturnType() : undefined;
  const finder = new NeedFinder(checker, { succeeds, isMocked }, subject);
  finder.followParameter(body, index);
  if (!subject || !ts.isNewExpression(call)) return finder.needs;
  // What the test replaces on the object under test neither runs nor holds the double.
  const replaced = facts.memberUses.filter(({ how }) => how === 'stub' || how === 'write').map(({ name }) => name);
  for (const name of replaced) finder.fields.delete(name);
  const seen = new Set(replaced.filter((name) => bodyOfMember(checker, subject, name)));
  for (const name of membersCalledOn(model, call)) finder.followMember(name, 0, seen);
  return finder.needs;
}

/** The double that lacks the last name of a path; undefined if any of its possible values may have it. */
function lacking(model: Model, argument: ts.Expression, path: readonly string[]): Holder | undefined {
  const { tracer, checker, facts } = model;
  const name = path.at(-1) ?? '';
  const isClaim = (value: Value): boolean => value.kind === 'real' && value.claimed;
  const owners = path
    .slice(0, -1)
    .reduce((values, step) => tracer.memberValues(values, step), tracer.valuesOf(argument))
    .filter((value) => !isClaim(value));
  const lacks = (owner: Value): owner is Holder => {
    if (!isHolder(owner) || name in Object.prototype) return false;
    const roles = model.rolesOf(owner);
    const isDouble = roles.some(
      (role) =>
        role.forced &&
        model.links.isDouble(owner, role) &&
        targetsOf(checker, role).some((type) => memberOf(checker, type, name)),
    );
    const isAddedLater = facts.memberUses.some((use) => use.name === name && use.how === 'write');
    // A literal given to `mock<T>(…)` or `Object.assign` is only a part of the double.
    const call = callTaking(owner.node);
    if (call && ts.isCallExpression(call) && (tracer.meaningOf(call) ?? calledPath(call)?.startsWith('Object.')))
      return false;
    return (
      isDouble &&
      !isAddedLater &&
      tracer.members.of(owner).complete &&
      tracer.members.valuesOf(owner, name).length === 0
    );
  };
  return owners.every(lacks) ? owners[0] : undefined;
}

export function* missingMembers(model: Model): Generator<MissingMember> {
  const reported = new Map<Holder, Set<string>>();
  for (const call of model.facts.handovers) {
    for (const [index, argument] of (call.arguments ?? []).entries()) {
      if (!model.links.slots.has(argument)) continue;
      for (const need of needsOf(model, call, index)) {
        const double = lacking(model, argument, need.path);
        const name = need.path.at(-1);
        if (!double || name === undefined || reported.get(double)?.has(name)) continue;
        reported.set(double, (reported.get(double) ?? new Set<string>()).add(name));
        yield { double, argument, name, need };
      }
    }
  }
}
