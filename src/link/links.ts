import ts from '#typescript';
import { arityOf } from '../compare/arity';
import { elementType, typeOfMember } from '../compare/members';
import { primitiveKindOf } from '../compare/values';
import { append } from '../syntax/file-index';
import { forwarding, isAsync, returnedExpressions, type FunctionNode } from '../syntax/functions';
import { isForced } from '../trace/forced';
import { hasFunctions, isCollaborator, isDouble } from './doubles';
import { followsSelection, resultsAtCalls } from './generic-results';
import { argumentsBehind } from './helper-arguments';
import { deliveredTypes, memberRoles, resultRoles } from './inner-roles';
import { revised, signaturesOfRole, targetsOf, type Role } from '../recognise/roles';
import type { Linker } from '../recognise/survey';
import type { Tracer } from '../trace/tracer';
import {
  isCallable,
  isData,
  isHolder,
  realTypes,
  type Behaviour,
  type Holder,
  type Matcher,
  type Member,
  type Value,
  type Wrapped,
} from '../trace/values';

/** Levels of members, elements and results that are followed below a link. */
const DEEPEST_NESTING = 40;
/** Roles that one value may have; past that it counts as unknown. */
const MOST_ROLES = 200;
/** Past this many roles, one more expectation of the same type and sense adds nothing to a shared fixture. */
const MOST_TOLD_APART = 50;

/** A place where test code writes a value, with what belongs there. */
export interface Slot {
  node: ts.Node;
  values: readonly Value[];
  roles: Role[];
}

/** A role of the object that has a member. */
export interface OwnerRole extends Role {
  owner: Holder;
}

export interface Supply {
  member: Member;
  roles: OwnerRole[];
}

type Listener = (role: Role) => void;

function isSame(a: Role, b: Role, byList: boolean): boolean {
  if (a.position !== b.position || a.expectation?.negated !== b.expectation?.negated) return false;
  if (byList && a.expectation !== b.expectation) return false;
  const sameLink = a.via === b.via && a.forced === b.forced && a.open === b.open && a.through === b.through;
  return (
    a.type === b.type &&
    a.context === b.context &&
    sameLink &&
    (a.site === b.site || a.site.getSourceFile() === b.site.getSourceFile())
  );
}

/** Records which originals each value stands in for, and carries that down to its members and results. */
export class Links implements Linker {
  readonly roles = new Map<Value, Role[]>();
  readonly slots = new Map<ts.Node, Slot>();
  /** By the member's node. */
  readonly supplies = new Map<ts.Node, Supply>();
  private readonly listeners = new Map<Value, Listener[]>();

  constructor(private readonly tracer: Tracer) {}

  link(node: ts.Node, role: Role, values: readonly Value[] = this.tracer.valuesOf(node)): void {
    if (role.depth > DEEPEST_NESTING) return;
    const behind = argumentsBehind(this.tracer, node, values);
    if (behind) return behind.forEach((argument) => this.link(argument, revised(role, { depth: role.depth + 1 })));
    let slot = this.slots.get(node);
    if (!slot) this.slots.set(node, (slot = { node, values, roles: [] }));
    if (!this.admit(slot.roles, role)) return;
    for (const value of values) this.cast(value, role);
  }

  whenLinked(values: readonly Value[], site: ts.Node, label: string, listener: Listener): void {
    for (const type of realTypes(values))
      listener({ type, context: 'member', via: 'stub', site, label, forced: true, depth: 0 });
    for (const value of values) {
      if (!isCallable(value) && !isHolder(value)) continue;
      append(this.listeners, value, listener);
      for (const role of [...(this.roles.get(value) ?? [])]) listener(role);
    }
  }

  addMember(owners: readonly Value[], member: Member, adjust: (role: Role) => Role = (role) => role): void {
    const holdsData = isData(member.values());
    this.whenLinked(owners, member.nameNode, member.name, (role) => {
      // Data that is put on input is input too.
      const isInput =
        holdsData &&
        role.context === 'handed' &&
        !owners.some((owner) => isHolder(owner) && this.isCollaborator(owner, role));
      const context = isInput ? 'handed' : role.context === 'result' ? 'result' : 'member';
      for (const inner of memberRoles(this.tracer.checker, role, member.name, context)) {
        this.link(member.source, adjust(revised(inner, { forced: true })), member.values());
      }
    });
  }

  applyBehaviour({ gives, value, at, accessor, adapts }: Behaviour, role: Role, mock?: ts.Node): void {
    const own: Role = revised(role, { accessor: accessor ? 'get' : role.accessor });
    if (gives === 'implements') {
      if (value) this.link(value, revised(own, { through: mock ?? at, depth: role.depth + 1 }));
      return;
    }
    // A fixture from a helper is reported where this file stubs with it.
    if (at.getSourceFile() === this.tracer.file) own.site = value ?? at;
    const isForAnyCall = value && gives !== 'rejects' && !followsSelection(this.tracer, at);
    for (const result of this.resultRoles(own, isForAnyCall ? [value] : [])) {
      if (gives !== 'returns') {
        const inner = gives === 'resolves' && value ? [value] : [];
        this.link(at, result, [this.tracer.intern({ kind: 'promise', node: at, inner })]);
      } else if (value) this.link(value, revised(result, { adapts }));
    }
  }

  isDouble(holder: Holder, role: Role): boolean {
    return isDouble(this.tracer, holder, role);
  }

  isCollaborator(holder: Holder, role: Role): boolean {
    return isCollaborator(this.tracer, holder, role);
  }

  hasFunctions(holder: Holder): boolean {
    return hasFunctions(this.tracer, holder);
  }

  /** A generic original says what it gives only where it is called, which is asked only for data that the test wrote. */
  private resultRoles(role: Role, given: readonly ts.Expression[]): Role[] {
    const { tracer } = this;
    const declared = resultRoles(tracer.checker, role);
    const [first] = declared;
    if (first?.context !== 'result' || !given.some((each) => tracer.valuesOf(each).some(isWrittenData)))
      return declared;
    const types = resultsAtCalls(tracer, role);
    return types.length > 0 ? types.map((type) => revised(first, { type })) : declared;
  }

  /** Nothing is judged at or below these where they are only input. */
  private isPlain(values: readonly Value[]): boolean {
    return values.every(({ kind }) => kind === 'primitive' || kind === 'real');
  }

  private admit(roles: Role[], role: Role): boolean {
    const byList = roles.length < MOST_TOLD_APART;
    if (roles.length > MOST_ROLES || roles.some((other) => isSame(other, role, byList))) return false;
    roles.push(
      roles.length < MOST_ROLES
        ? role
        : revised(role, { type: this.tracer.checker.getAnyType(), context: 'member', via: 'stub' }),
    );
    return true;
  }

  cast(value: Value, role: Role): void {
    if (!('node' in value) || value.kind === 'primitive' || value.kind === 'recorder') return;
    let roles = this.roles.get(value);
    if (!roles) this.roles.set(value, (roles = []));
    if (!this.admit(roles, role) || role.context === 'module') return;
    // An expectation compares a function by identity; nothing calls it.
    if (role.context === 'expected' && (isCallable(value) || (isHolder(value) && value.kind !== 'object')))
      return void roles.pop();
    for (const listener of this.listeners.get(value)?.slice() ?? []) listener(role);
    const inner = revised(role, { through: undefined, depth: role.depth + 1 });
    if (isHolder(value)) this.descendIntoMembers(value, role);
    if (isCallable(value)) this.descendIntoPrototype(value.node, role);
    if (value.kind === 'class') this.descendIntoClass(value.node, role);
    else if (value.kind === 'array') this.descendIntoElements(value.node, inner);
    else if ('inner' in value) this.descendIntoWrapped(value, inner);
    else if (value.kind === 'matcher') this.descendIntoMatcher(value, inner);
    else if (value.kind === 'mock')
      for (const behaviour of value.behaviours) this.applyBehaviour(behaviour, role, value.node);
    else if (value.kind === 'function' && !value.node.asteriskToken) {
      const { node } = value;
      const returned = returnedExpressions(node);
      this.descendIntoForwarded(node, inner);
      // A function that chooses by its arguments may answer calls that are made elsewhere.
      const chooses = node.parameters.length > 0 && returned.length > 1;
      for (const result of this.resultRoles(role, chooses ? [] : returned)) {
        if (isAsync(node))
          this.link(asyncKeyword(node), result, [this.tracer.intern({ kind: 'promise', node, inner: returned })]);
        else for (const expression of returned) this.link(expression, result);
      }
    }
  }

  private descendIntoMembers(owner: Holder, role: Role): void {
    const staysAsItIs =
      role.context === 'expected' ||
      role.context === 'result' ||
      (role.context === 'handed' && !this.isCollaborator(owner, role));
    const context = staysAsItIs ? role.context : 'member';
    const owned = revised(role, { owner } as OwnerRole);
    for (const member of this.tracer.members.of(owner).members) {
      let supply = this.supplies.get(member.node);
      if (!supply) this.supplies.set(member.node, (supply = { member, roles: [] }));
      this.admit(supply.roles, owned);
      if (member.internal || (context === 'handed' && this.isPlain(member.values()))) continue;
      const forced = role.forced || (ts.isExpression(member.source) && isForced(this.tracer, member.source));
      for (const inner of memberRoles(this.tracer.checker, role, member.name, context))
        this.link(member.source, inner.forced === forced ? inner : revised(inner, { forced }), member.values());
    }
  }

  /** A mock that gets all of a function's arguments stands for the same original. */
  private descendIntoForwarded(node: FunctionNode, role: Role): void {
    const { checker } = this.tracer;
    const { target, most = 0 } = forwarding(node) ?? {};
    const mocks = target ? this.tracer.valuesOf(target).filter(({ kind }) => kind === 'mock') : [];
    if (mocks.length === 0 || signaturesOfRole(checker, role).some((each) => arityOf(checker, each).max > most)) return;
    for (const mock of mocks) this.cast(mock, role);
  }

  private descendIntoPrototype(node: ts.Node, role: Role): void {
    if (role.accessor || role.type.getConstructSignatures().length === 0) return;
    const prototype = this.tracer.intern({ kind: 'prototype', node });
    for (const result of resultRoles(this.tracer.checker, role))
      if (result.context === 'export') this.cast(prototype, result);
  }

  private descendIntoClass(node: ts.ClassLikeDeclaration, role: Role): void {
    const constructor = node.members.find((member) => ts.isConstructorDeclaration(member) && member.body);
    if (constructor) this.cast(this.tracer.valuesOf(constructor)[0] as Value, role);
    const instance = this.tracer.intern({ kind: 'instance', node });
    for (const result of resultRoles(this.tracer.checker, role))
      this.cast(instance, revised(result, { context: result.context === 'result' ? 'export' : result.context }));
  }

  private descendIntoElements(array: ts.ArrayLiteralExpression, role: Role): void {
    const { checker } = this.tracer;
    const targets = targetsOf(checker, role).filter((type) => !primitiveKindOf(type));
    const spreads = array.elements.some(ts.isSpreadElement);
    const context = role.context === 'export' ? 'member' : role.context;
    array.elements.forEach((element, index) => {
      if (context === 'handed' && this.isPlain(this.tracer.valuesOf(element))) return;
      const types = targets.map((type) =>
        spreads || !checker.isTupleType(type) ? elementType(checker, type) : typeOfMember(checker, type, String(index)),
      );
      const known = types.filter((type) => type !== undefined);
      for (const type of known.length > 0 ? known : [checker.getAnyType()])
        this.link(element, revised(role, { type, context, label: `${role.label}[${index}]`, open: false }));
    });
  }

  private descendIntoWrapped({ kind, inner }: Wrapped, role: Role): void {
    const types = deliveredTypes(this.tracer.checker, role, kind);
    for (const expression of types.length > 0 ? inner : []) {
      // A promise that resolves to a promise is still one promise.
      const isNested =
        kind === 'promise' &&
        this.tracer.valuesOf(expression).some((value) => value.kind === 'promise' || value.kind === 'real');
      if (isNested) this.link(expression, revised(role, { adapts: true }));
      else
        for (const type of types)
          this.link(
            expression,
            revised(role, { type, label: kind === 'promise' ? `await ${role.label}` : role.label }),
          );
    }
  }

  private descendIntoMatcher({ keys, elements }: Matcher, role: Role): void {
    for (const value of keys ? this.tracer.valuesOf(keys) : []) if (value.kind === 'object') this.cast(value, role);
    const { checker } = this.tracer;
    // The elements may be anywhere in the list, so a tuple says nothing of each.
    if (!elements || targetsOf(checker, role).some((type) => checker.isTupleType(type))) return;
    for (const value of this.tracer.valuesOf(elements)) {
      // Where a plain element is wanted and cannot be there, the test fails and says so itself.
      if (value.kind === 'array' && (role.expectation?.negated || !this.isPlain(this.tracer.elementValues([value]))))
        this.cast(value, role);
    }
  }
}

function isWrittenData(value: Value): boolean {
  if (value.kind === 'primitive') return value.type !== 'null' && value.type !== 'undefined';
  return value.kind === 'object' || value.kind === 'array' || 'inner' in value;
}

function asyncKeyword(node: ts.HasModifiers): ts.Node {
  return ts.getModifiers(node)?.find(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword) ?? node;
}
