import ts from '#typescript';
import { isAccess, unwrap, type Access } from '../syntax/expressions';
import { append, indexOf } from '../syntax/file-index';
import { hasModifier, ownerOfThis, returnedExpressions } from '../syntax/functions';
import { Answers } from './recursion';
import type { Listing, MemberLister, Tracer } from './tracer';
import { isHolder, UNKNOWN, type Holder, type Member, type Value } from './values';
import { traceParameter } from './variables';

type SpyObject = Extract<Holder, { kind: 'spy-object' }>;

type Writes = ReadonlyMap<Value, readonly ts.Expression[]>;

const UNLISTED: Listing = { members: [], complete: false };
const NO_WRITES: Writes = new Map();

export class Members implements MemberLister {
  private readonly listings = new Answers(UNLISTED, UNLISTED);
  private readonly byNode = new Map<ts.Node, Member>();
  private readonly lateWrites = new Answers(NO_WRITES, NO_WRITES);

  constructor(private readonly tracer: Tracer) {}

  of(holder: Holder): Listing {
    return this.tracer.recursion.answer(this.listings, holder, () => this.list(holder));
  }

  valuesOf(holder: Holder, name: string): Value[] {
    const listed = this.of(holder).members.filter((member) => member.name === name);
    const assigned = this.writesOf(name).get(holder) ?? [];
    return [
      ...listed.flatMap((member) => member.values()),
      ...assigned.flatMap((value) => this.tracer.valuesOf(value)),
    ];
  }

  /** Mocha and Jasmine tests share values as `this.name`. */
  sharedThroughContext(access: Access, name: string): Value[] {
    const isContext = (node: ts.Node): boolean =>
      isAccess(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword && !ownerOfThis(node);
    if (!isContext(access)) return [];
    return (indexOf(access.getSourceFile()).memberWrites.get(name) ?? [])
      .filter(({ left }) => isContext(left))
      .flatMap(({ right }) => this.tracer.valuesOf(right));
  }

  nameOf(name: ts.PropertyName | ts.BindingName): string | undefined {
    if (ts.isComputedPropertyName(name)) return this.tracer.stringOf(name.expression);
    return 'text' in name ? name.text : undefined;
  }

  private writesOf(name: string): Writes {
    const assignments = indexOf(this.tracer.file).memberWrites.get(name);
    if (!assignments) return NO_WRITES;
    return this.tracer.recursion.answer(this.lateWrites, assignments, () => {
      const writes = new Map<Value, ts.Expression[]>();
      for (const { left, right } of assignments) {
        const owners = this.tracer.valuesOf((unwrap(left) as Access).expression);
        for (const owner of owners.filter(isHolder)) append(writes, owner, right);
      }
      return writes;
    });
  }

  private list(holder: Holder): Listing {
    if (holder.kind === 'object') return this.listLiteral(holder.node, holder.given);
    if (holder.kind === 'prototype') return UNLISTED;
    if (holder.kind === 'spy-object') return this.listSpyObject(holder);
    return this.listClass(holder.node, holder.kind === 'class');
  }

  private listLiteral(literal: ts.ObjectLiteralExpression, given?: ReadonlyMap<ts.Node, readonly Value[]>): Listing {
    const byName = new Map<string, Member[]>();
    let complete = true;
    for (const property of literal.properties) {
      if (!ts.isSpreadAssignment(property)) {
        const member = this.declared(property);
        if (member) byName.set(member.name, [member]);
        else complete &&= ts.isSetAccessor(property);
        continue;
      }
      const sources = (given?.get(property) ?? this.tracer.valuesOf(property.expression)).filter(
        (value) => value.kind !== 'real' || !value.claimed,
      );
      const listings = sources.map((value) =>
        isHolder(value) ? this.of(value) : { members: [], complete: value.kind === 'primitive' },
      );
      complete &&= listings.length > 0 && listings.every((listing) => listing.complete);
      for (const member of listings.flatMap((listing) => listing.members)) {
        // With several possible sources, an earlier member of the name may still show through.
        if (listings.length === 1) byName.set(member.name, [member]);
        else if (!byName.get(member.name)?.includes(member)) append(byName, member.name, member);
      }
    }
    return { members: [...byName.values()].flat(), complete };
  }

  private listClass(node: ts.ClassLikeDeclaration, statics: boolean): Listing {
    const own = node.members.flatMap((element): ts.NamedDeclaration[] => {
      if (!ts.isConstructorDeclaration(element))
        return hasModifier(element, ts.SyntaxKind.StaticKeyword) === statics ? [element] : [];
      return statics
        ? []
        : element.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, element));
    });
    const members = own.flatMap((element) => this.declared(element) ?? []);
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (!base) return { members, complete: true };
    const parent = this.tracer.valuesOf(base.expression).find((value) => value.kind === 'class');
    if (!parent) return { members, complete: false };
    const inherited = this.of(this.tracer.intern({ kind: statics ? 'class' : 'instance', node: parent.node }));
    const kept = inherited.members.filter(({ name }) => !members.some((member) => member.name === name));
    return { members: [...members, ...kept], complete: inherited.complete };
  }

  private declared(node: ts.NamedDeclaration): Member | undefined {
    const known = this.byNode.get(node);
    if (known || !node.name || ts.isSetAccessor(node) || (ts.isMethodDeclaration(node) && !node.body)) return known;
    const name = this.nameOf(node.name as ts.PropertyName);
    if (name === undefined) return undefined;
    const sources = sourcesOf(node);
    const internal =
      ts.isParameter(node) ||
      ts.isPrivateIdentifier(node.name) ||
      (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
    const values = (): readonly Value[] => {
      if (sources.length === 1 && !ts.isPropertyDeclaration(node)) return this.tracer.valuesOf(sources[0] ?? node);
      if (ts.isParameter(node)) return traceParameter(this.tracer, node);
      const written = ts.isPropertyDeclaration(node) ? this.tracer.claim(node.type) : [];
      return [
        ...(sources.length > 0 ? sources.flatMap((source) => this.tracer.valuesOf(source)) : [UNKNOWN]),
        ...written,
      ];
    };
    const member = { name, nameNode: node.name, node, source: sources[0] ?? node.name, values, internal };
    this.byNode.set(node, member);
    return member;
  }

  /** `createSpyObj(name?, methods, properties?)`, or the results in `createStubInstance(Class, results)`. */
  private listSpyObject(holder: SpyObject): Listing {
    const { tracer } = this;
    if (holder.holds === 'nothing') return UNLISTED;
    if (holder.names) return this.named(holder, holder.names, true);
    const { arguments: given } = holder.node;
    const isName = (argument: ts.Expression): boolean =>
      !tracer.valuesOf(argument).some(({ kind }) => kind === 'array' || kind === 'object');
    const [methods, properties] = given.slice(given[0] && isName(given[0]) ? 1 : 0);
    const extras = properties ? tracer.valuesOf(properties) : [];
    const fields = holder.holds === 'names' ? extras : tracer.memberValues(extras, 'fields');
    const lists = [
      this.entries(holder, methods ? tracer.valuesOf(methods) : [], true),
      this.entries(holder, fields, false),
    ];
    return {
      members: lists.flatMap((list) => list.members),
      complete: holder.holds === 'names' && lists.every((list) => list.complete),
    };
  }

  private entries(holder: SpyObject, list: readonly Value[], methods: boolean): Listing {
    const { tracer } = this;
    const { framework, holds } = holder;
    const members: Member[] = [];
    let complete = true;
    for (const value of list) {
      if (value.kind === 'object') {
        complete &&= this.of(value).complete;
        for (const member of this.of(value).members) {
          const isStub =
            holds === 'results' && framework === 'sinon' && member.values().some(({ kind }) => kind === 'mock');
          const result = {
            gives: 'returns' as const,
            value: member.source as ts.Expression,
            at: member.nameNode,
            adapts: framework === 'runtime',
          };
          const values = (): Value[] => [
            tracer.intern({ kind: 'mock', node: member.node, framework, behaviours: [result] }),
          ];
          members.push(methods && !isStub ? { ...member, source: member.node, values } : member);
        }
      } else if (value.kind === 'array') {
        const listed = this.named(holder, value.node.elements.length > 0 ? tracer.elementValues([value]) : [], methods);
        members.push(...listed.members);
        complete &&= listed.complete;
      } else complete &&= value.kind === 'real' && value.claimed;
    }
    return { members, complete };
  }

  private named({ framework }: SpyObject, names: readonly Value[], methods: boolean): Listing {
    const members = names.flatMap((entry): Member[] => {
      if (entry.kind !== 'primitive' || typeof entry.value !== 'string') return [];
      const { node } = entry;
      const values = (): Value[] => [
        methods ? this.tracer.intern({ kind: 'mock', node, framework, behaviours: [] }) : UNKNOWN,
      ];
      return [{ name: entry.value, nameNode: node, node, source: node, values }];
    });
    return { members, complete: members.length === names.length };
  }
}

function sourcesOf(node: ts.Node): ts.Node[] {
  if (ts.isPropertyAssignment(node)) return [node.initializer];
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isPropertyDeclaration(node)) return node.initializer ? [node.initializer] : [];
  if (ts.isGetAccessor(node)) return returnedExpressions(node);
  return ts.isMethodDeclaration(node) ? [node] : [];
}
