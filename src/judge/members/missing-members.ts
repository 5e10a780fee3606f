import ts from '#typescript';
import { requiresMember } from '../../compare/members';
import type { Model } from '../../link/model';
import { targetsOf, type Role } from '../../recognise/roles';
import { isHolder, type Value } from '../../trace/values';
import { contains } from '../../syntax/expressions';
import { declaredName, enclosingFunction } from '../../syntax/functions';
import { append } from '../../syntax/file-index';
import type { Need } from '../../interpreter/ledger';
import { usesAround } from '../../uses';
import { groundsOnNeed, needsOf } from '../needs';
import { mismatches } from '../values/mismatches';
import { strayMembers } from './stray-members';
import { unimplementedMethods } from './unimplemented-methods';
import { upheld, verdict, type Verdict } from '../verdict';

/** A member that a partial double lacks, though the code under test needs it. */
export interface MissingMember extends Pick<Need, 'owner' | 'name' | 'how' | 'sure' | 'swallowed'> {
  /** Where production code needs it. */
  neededAt: ts.Node;
  /** Where this file makes the double, or hands over a helper's. */
  at: ts.Node;
}

function valuesByNode({ links }: Model): Map<ts.Node, Value[]> {
  const byNode = new Map<ts.Node, Value[]>();
  for (const value of links.roles.keys()) if ('node' in value) append(byNode, value.node, value);
  return byNode;
}

function rolesAt(model: Model, owner: ts.Node): Role[] {
  const values = model.shared(valuesByNode).get(owner) ?? [];
  return values.flatMap((value) => model.links.roles.get(value) ?? []).filter(({ context }) => context !== 'expected');
}

/** A double from a helper or a factory suits its other users, so the report goes where this one hands it over. */
function placeOf(model: Model, { owner, entry }: Need): ts.Node {
  const maker = enclosingFunction(owner);
  const isShared =
    !model.owns(owner) || (maker !== undefined && declaredName(maker) !== undefined && !ts.isClassLike(owner));
  if (!isShared) return owner;
  const sites = rolesAt(model, owner).flatMap(({ site }) =>
    model.owns(site) && !(maker && contains(maker, site)) ? site : [],
  );
  const statement = ts.findAncestor(entry, ts.isStatement);
  return (
    sites.find((site) => statement && contains(statement, site)) ?? (model.owns(owner) ? undefined : sites[0]) ?? entry
  );
}

/** Whether an object stands for a collaborator. Data that lacks a part may be broken on purpose. */
function hasBehaviour(model: Model, { owner, how, swallowed }: Need): boolean {
  const { tracer, links } = model;
  if (!ts.isObjectLiteralExpression(owner)) return true;
  // An empty object of which the code wants a field is broken data, whatever methods the original has.
  if (owner.properties.length === 0 && how === 'reads-through' && swallowed) return false;
  const values = tracer.valuesOf(owner);
  const isDouble = (value: Value): boolean =>
    isHolder(value) &&
    (links.hasFunctions(value) || model.rolesOf(value).some((role) => links.isCollaborator(value, role)));
  return values.some(isDouble);
}

/** Whether another rule reports the same mistake: the member under its old name, or the object as of the wrong kind. */
function isReportedOtherwise(model: Model, owner: ts.Node, name: string): boolean {
  const isOurs = (value: Value): boolean => 'node' in value && value.node === owner;
  return (
    upheld(strayMembers(model, 'double', 'record', 'data', 'argument')).some(
      ({ roles, successor }) => successor?.name === name && roles.some((role) => isOurs(role.owner)),
    ) || upheld(mismatches(model, 'given')).some(({ values }) => values.some(isOurs))
  );
}

/** The fields that the code reads from a stubbed result which lacks them, though the original always gives them. */
function* unreadFields(model: Model): Generator<Need> {
  const { checker, links } = model;
  for (const [value, roles] of links.roles) {
    const isStubbedData = ({ context }: Role): boolean =>
      context === 'result' || (context === 'member' && isHolder(value) && !links.hasFunctions(value));
    if (value.kind !== 'object' || !roles.some(isStubbedData)) continue;
    const targets = model.rolesOf(value).flatMap((role) => targetsOf(checker, role));
    for (const { kind, fails, detail, at } of targets.length > 0
      ? usesAround(model, value.node).usesOf(value.node)
      : []) {
      const name = String(detail);
      if (kind === 'reads' && fails && targets.every((type) => requiresMember(checker, type, name)))
        yield {
          owner: value.node,
          name,
          at,
          how: 'reads',
          sure: false,
          swallowed: false,
          loading: false,
          entry: value.node,
        };
    }
  }
}

export function missingMembers(model: Model, possibleToo: boolean): Verdict<MissingMember>[] {
  const needs = needsOf(model, possibleToo).filter(({ mock }) => !mock);
  return [...needs, ...(possibleToo ? [...unreadFields(model), ...unimplementedMethods(model)] : [])].flatMap(
    (need) => {
      const { owner, name, how, sure, swallowed } = need;
      const at = placeOf(model, need);
      // A double that another file both makes and hands over is reported when that file is linted.
      if (at === model.file || !model.owns(at) || model.project.sideOf(need.at.getSourceFile()) !== 'production')
        return [];
      const grounds = {
        ...groundsOnNeed(need),
        copes: () => how !== 'reads' && (swallowed || !sure) && !hasBehaviour(model, need),
        'reported-elsewhere': () => isReportedOtherwise(model, owner, name),
      };
      return verdict(at, `The double has no \`${name}\`.`, grounds, () => ({ ...need, neededAt: need.at, at }));
    },
  );
}
