import ts from '#typescript';
import { nameOfOriginal } from '../compare/original-names';
import { nameOfType } from '../compare/types';
import type { Model } from '../link/model';
import { decisiveRoles, isUnknownRole, type Context, type Role, type Via } from '../recognise/roles';
import { lineOf } from '../syntax/expressions';
import { usesAround } from '../uses';
import type { UseKind } from '../interpreter/ledger';
import { allVerdicts } from './checks';
import { describePlace } from './elsewhere';
import { evidenceOn } from './evidence';
import { liftingOption, REASONS, type Lifts, type Reason } from './reasons';
import { reasonsAgainst } from './verdict';

export interface Silence {
  reason: Reason;
  /** The reason in plain words. */
  text: string;
  /** The rule's option with which the reason no longer holds. */
  liftedBy?: keyof Lifts;
}

/** Plain data. Places are written `file:line`. */
export interface DoubleExplanation {
  /** The first line of its code. */
  text: string;
  at: string;
  originals: { name: string; label: string; via: Via; context: Context; linkedAt: string; isKnown: boolean }[];
  uses: { kind: UseKind; detail?: string; sure: boolean; guarded: boolean; fails: boolean; at: string }[];
  /** Whether there can be no other uses, and the limits that were reached. */
  complete: boolean;
  limits: string[];
  /** One with no silences is reported, if its rule is on. */
  verdicts: { rule: string; claim: string; at: string; silences: Silence[] }[];
  /** Why there is no verdict at all. */
  silence?: Silence;
}

function silenceFor(reason: Reason): Silence {
  return { reason, text: REASONS[reason], liftedBy: liftingOption(reason) };
}

/** The doubles that start on a line or have a member there, by the node that makes each, with their roles. */
function doublesOn(model: Model, line: number): Map<ts.Node, Role[]> {
  const { tracer, links, checker } = model;
  const isOnLine = (node: ts.Node): boolean => model.owns(node) && lineOf(node) === line;
  const doubles = new Map<ts.Node, Role[]>();
  const add = (node: ts.Node, roles: readonly Role[]): unknown =>
    doubles.set(node, [...new Set([...(doubles.get(node) ?? []), ...roles])]);
  for (const { call, module, path } of model.moduleMocks.filter(({ call }) => isOnLine(call))) {
    const type = module ? checker.getTypeOfSymbol(module) : checker.getAnyType();
    add(call, [{ type, context: 'module', via: 'module', site: call, label: path, forced: true, depth: 0 }]);
  }
  const owners = [...links.supplies.values()].flatMap(({ member, roles }) => (isOnLine(member.node) ? roles : []));
  for (const value of new Set([...links.roles.keys(), ...tracer.made('mock'), ...tracer.made('spy-object')])) {
    if ('node' in value && (isOnLine(value.node) || owners.some(({ owner }) => owner === value)))
      add(value.node, links.roles.get(value) ?? []);
  }
  return doubles;
}

/** What is known of each double on a line of the model's file, which counts from 1, under some options of the rules. */
export function explainLine(model: Model, line: number, options: Lifts = {}): DoubleExplanation[] {
  const { checker } = model;
  const doubles = doublesOn(model, line);
  const verdicts = allVerdicts(model)
    .filter(({ verdict: { about } }) => model.owns(about) && lineOf(about) === line)
    .map((each) => {
      const { about } = each.verdict;
      const double = ts.findAncestor(about, (outer) => doubles.has(outer)) ?? about;
      if (double === about && !doubles.has(about)) doubles.set(about, model.links.slots.get(about)?.roles ?? []);
      return { ...each, double };
    });
  return [...doubles]
    .sort(([a], [b]) => a.pos - b.pos || b.end - a.end)
    .map(([node, roles]) => {
      const { uses, complete } = evidenceOn(model, [node]);
      const own = verdicts.filter(({ double }) => double === node);
      return {
        text: (ts.isPropertyAssignment(node.parent) ? node.parent : node).getText().split(/\r?\n/, 1)[0] ?? '',
        at: describePlace(model, node),
        originals: roles.map((role) => ({
          name: nameOfOriginal(checker, role.type) ?? nameOfType(checker, role.type),
          label: role.label,
          via: role.via,
          context: role.context,
          linkedAt: describePlace(model, role.site),
          isKnown: !isUnknownRole(role),
        })),
        uses: uses.map(({ kind, detail, sure, guarded, fails, at }) => ({
          kind,
          detail: detail === undefined ? undefined : String(detail),
          sure,
          guarded,
          fails,
          at: describePlace(model, at),
        })),
        complete,
        limits: [...usesAround(model, node).limits.keys()],
        verdicts: own.map(({ rule, verdict }) => ({
          rule,
          claim: verdict.claim,
          at: describePlace(model, verdict.about),
          silences: [...reasonsAgainst(verdict, options)].map(silenceFor),
        })),
        silence: own.length > 0 ? undefined : silenceFor(decisiveRoles(roles).length > 0 ? 'fits' : 'unknown-original'),
      };
    });
}
