import ts from '#typescript';
import { typeOfMember } from '../compare/members';
import { settled } from '../compare/types';
import { apiMember, ASYMMETRIC_MATCH, meaningOf, typeApis, type Api } from '../libraries';
import { sandboxMakers } from '../libraries/sinon';
import type { ApiCall } from '../libraries/vocabulary';
import type { Checker } from '../program/checker';
import { describedObject, isAccess, isCast, isWrapper, unwrap, type Access } from '../syntax/expressions';
import { hasModifier, isFunctionNode, ownerOfThis } from '../syntax/functions';
import { meaningWith } from './call-options';
import { traceCall, traceNew } from './calls';
import { fillsNewObject } from './constructor-functions';
import { traceFixture } from './fixtures';
import { traceExport, traceImportMeta } from './imports';
import { Members } from './members';
import { claimedTypes, originalsOfType } from './originals';
import type { Project } from '../program/project';
import { primitiveOf } from './primitives';
import { Answers, Recursion } from './recursion';
import { symbolFinder } from './symbols';
import type { Tracer } from './tracer';
import { isCallable, isHolder, mapReal, real, UNKNOWN, type Real, type Value } from './values';
import { traceIdentifier, traceSymbol } from './variables';

/** Values that are kept of one expression; those past it count as unknown. */
const MOST_VALUES = 5000;

/** The tracer of one test file and the helpers that it reaches. */
export class FileTracer implements Tracer {
  readonly checker: Checker;
  readonly recursion = new Recursion();
  readonly members: Members = new Members(this);
  readonly helperStatements = new Set<ts.Node>();
  readonly forcedVariables = new Answers(false, false);
  readonly variableWrites = new Map<ts.Node, readonly ts.Node[]>();
  readonly symbolOf: (name: ts.Identifier) => ts.Symbol | undefined;
  private readonly traced = new Answers<readonly Value[]>([], [UNKNOWN]);
  private readonly interned = new Map<string, Map<ts.Node, Value>>();
  private surveyed: ReadonlyMap<string, readonly Value[]> | undefined;

  constructor(
    readonly project: Project,
    readonly file: ts.SourceFile,
  ) {
    this.checker = project.checker;
    this.symbolOf = symbolFinder(project.checker, file);
  }

  valuesOf(node: ts.Node): readonly Value[] {
    return this.traced.settled.get(node) ?? this.remember(node, () => this.trace(node));
  }

  valuesOfSymbol(symbol: ts.Symbol): readonly Value[] {
    return traceSymbol(this, symbol);
  }

  remember(key: object, trace: () => readonly Value[]): readonly Value[] {
    return this.recursion.answer(this.traced, key, () => {
      const all = trace();
      const values = all.length > 1 ? [...new Set(all)] : all;
      return values.length > MOST_VALUES ? [...values.slice(0, MOST_VALUES), UNKNOWN] : values;
    });
  }

  intern<Made extends Value & { node: ts.Node }>(value: Made): Made {
    let byNode = this.interned.get(value.kind);
    if (!byNode) this.interned.set(value.kind, (byNode = new Map<ts.Node, Value>()));
    if (!byNode.has(value.node)) byNode.set(value.node, value);
    return byNode.get(value.node) as Made;
  }

  made<Kind extends Value['kind']>(kind: Kind): Extract<Value, { kind: Kind }>[] {
    return [...((this.surveyed ?? this.interned).get(kind)?.values() ?? [])] as Extract<Value, { kind: Kind }>[];
  }

  /** From now on `made` stays as it is, so that one rule's questions do not change another's findings. */
  endSurvey(): void {
    this.surveyed = new Map([...this.interned].map(([kind, values]) => [kind, [...values.values()]]));
  }

  isTestCode(node: ts.Node): boolean {
    const file = node.getSourceFile();
    return file === this.file || (!file.isDeclarationFile && this.project.sideOf(file) === 'test');
  }

  apiOf(expression: ts.Expression): Api | undefined {
    return this.valuesOf(expression).find((value) => value.kind === 'api');
  }

  meaningOf(call: ts.CallExpression): ApiCall | undefined {
    const api = this.apiOf(call.expression);
    return api && meaningWith(this, api, call.arguments);
  }

  stringOf(expression: ts.Expression): string | undefined {
    const inner = unwrap(expression);
    if (ts.isStringLiteralLike(inner) || ts.isNumericLiteral(inner)) return inner.text;
    const [value, other] = this.valuesOf(inner).filter((each) => each.kind !== 'real' || !each.claimed);
    if (!value || other) return undefined;
    if (value.kind === 'primitive') return typeof value.value === 'string' ? value.value : undefined;
    const [type, otherType] = value.kind === 'real' ? value.types() : [];
    return type?.isStringLiteral() && !otherType ? type.value : undefined;
  }

  nameOf(access: Access): string | undefined {
    return ts.isPropertyAccessExpression(access) ? access.name.text : this.stringOf(access.argumentExpression);
  }

  typed(node: ts.Node): Real {
    return real(() => originalsOfType(this.checker, this.checker.getTypeAtLocation(node)));
  }

  claim(type: ts.TypeNode | undefined): Real[] {
    if (!type || type.kind === ts.SyntaxKind.AnyKeyword || type.kind === ts.SyntaxKind.UnknownKeyword) return [];
    return [real(() => claimedTypes(this, type), true)];
  }

  memberValues(owners: readonly Value[], name: string): Value[] {
    const { checker } = this;
    const fromReal = mapReal(owners, (type) =>
      originalsOfType(checker, typeOfMember(checker, type, name) ?? checker.getAnyType()),
    );
    const fromTest = owners.flatMap((owner): readonly Value[] => {
      if (owner.kind === 'real') return [];
      if (owner.kind === 'api') return traceFixture(this, owner, name) ?? [apiMember(owner, name)];
      if (owner.kind === 'helper-module') return traceExport(this, owner.symbol, name);
      if (owner.kind === 'class' && name === 'prototype') return [this.intern({ kind: 'instance', node: owner.node })];
      if (isCallable(owner) && name === 'prototype') return [this.intern({ kind: 'prototype', node: owner.node })];
      if (owner.kind === 'array' && /^\d+$/.test(name)) return this.elementValues([owner], Number(name));
      if (owner.kind === 'primitive' && (owner.type === 'null' || owner.type === 'undefined')) return [];
      const supplied = isHolder(owner) ? this.members.valuesOf(owner, name) : [];
      return supplied.length > 0 ? supplied : owners.some((other) => other.kind === 'real') ? [] : [UNKNOWN];
    });
    return [...fromTest, ...fromReal];
  }

  elementValues(lists: readonly Value[], index?: number): Value[] {
    const { checker } = this;
    const fromReal = mapReal(lists, (type) => {
      const element = index === undefined ? type.getNumberIndexType() : typeOfMember(checker, type, String(index));
      return element ? originalsOfType(checker, element) : [];
    });
    const fromTest = lists.flatMap((list): readonly Value[] => {
      if (list.kind === 'list') return list.inner.flatMap((inner) => this.valuesOf(inner));
      if (list.kind !== 'array') return list.kind === 'real' ? [] : [UNKNOWN];
      const { elements } = list.node;
      const chosen =
        index === undefined || elements.some(ts.isSpreadElement) ? elements : elements.slice(index, index + 1);
      return chosen.length === 0 ? [UNKNOWN] : chosen.flatMap((element) => this.valuesOf(element));
    });
    return [...fromTest, ...fromReal];
  }

  awaited(values: readonly Value[]): Value[] {
    const { checker } = this;
    return [
      ...values.flatMap((value): readonly Value[] => {
        if (value.kind === 'promise')
          return this.remember(value, () => this.awaited(value.inner.flatMap((inner) => this.valuesOf(inner))));
        return value.kind === 'real' ? [] : [value];
      }),
      ...mapReal(values, (type) => settled(checker, type).flatMap((part) => originalsOfType(checker, part))),
    ];
  }

  private trace(node: ts.Node): readonly Value[] {
    if (ts.isIdentifier(node)) return traceIdentifier(this, node);
    if (isAccess(node)) return this.traceAccess(node);
    if (ts.isCallExpression(node)) return traceCall(this, node);
    if (isCast(node)) return [...this.valuesOf(node.expression), ...this.claim(node.type)];
    if (isWrapper(node)) return this.valuesOf(node.expression);
    if (ts.isObjectLiteralExpression(node)) return this.traceLiteral(node);
    if (isFunctionNode(node)) return [this.intern({ kind: 'function', node })];
    if (ts.isClassLike(node)) return [this.intern({ kind: 'class', node })];
    if (ts.isNewExpression(node)) return traceNew(this, node);
    if (ts.isArrayLiteralExpression(node)) return [this.intern({ kind: 'array', node })];
    if (ts.isAwaitExpression(node)) return this.awaited(this.valuesOf(node.expression));
    if (ts.isSpreadElement(node)) return this.elementValues(this.valuesOf(node.expression));
    if (ts.isConditionalExpression(node)) return [...this.valuesOf(node.whenTrue), ...this.valuesOf(node.whenFalse)];
    if (ts.isBinaryExpression(node)) return this.traceBinary(node);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.traceThis(node);
    // `it.each` takes its table as a template too.
    const tag = ts.isTaggedTemplateExpression(node) ? this.apiOf(node.tag) : undefined;
    if (tag && meaningOf(tag)?.does === 'define') return [tag];
    const primitive = primitiveOf(node);
    return [primitive ?? this.typed(node)];
  }

  private traceAccess(node: Access): readonly Value[] {
    if (ts.isMetaProperty(unwrap(node.expression))) return traceImportMeta(this.nameOf(node));
    const owners = this.valuesOf(node.expression);
    const name = this.nameOf(node);
    if (name === undefined)
      return owners.some((owner) => owner.kind === 'array') ? this.elementValues(owners) : [UNKNOWN];
    // A sandbox that arrives in a bag of options is known by its type alone.
    const mayBeApi = sandboxMakers.has(name) && owners.every(({ kind }) => kind === 'real');
    const api = mayBeApi
      ? typeApis.get(this.checker.getTypeAtLocation(node.expression).getSymbol()?.name ?? '')
      : undefined;
    if (api) return [apiMember(api, name)];
    const shared = this.members.sharedThroughContext(node, name);
    return shared.length > 0 ? shared : this.memberValues(owners, name);
  }

  private traceLiteral(node: ts.ObjectLiteralExpression): readonly Value[] {
    if (node.properties.some(({ name }) => name && 'text' in name && name.text === ASYMMETRIC_MATCH))
      return [this.intern({ kind: 'matcher', node })];
    // `{ ...vi, helper }` is how a project extends a framework's object.
    const spread = node.properties.find(ts.isSpreadAssignment);
    const api = spread && ts.isIdentifier(spread.expression) ? this.apiOf(spread.expression) : undefined;
    return [api ?? this.intern({ kind: 'object', node })];
  }

  private traceBinary(node: ts.BinaryExpression): readonly Value[] {
    switch (node.operatorToken.kind) {
      case ts.SyntaxKind.QuestionQuestionToken:
      case ts.SyntaxKind.BarBarToken:
      case ts.SyntaxKind.QuestionQuestionEqualsToken:
      case ts.SyntaxKind.BarBarEqualsToken:
        return [...this.valuesOf(node.left), ...this.valuesOf(node.right)];
      case ts.SyntaxKind.AmpersandAmpersandToken:
        return [UNKNOWN, ...this.valuesOf(node.right)];
      case ts.SyntaxKind.EqualsToken:
      case ts.SyntaxKind.CommaToken:
        return this.valuesOf(node.right);
      default:
        return [this.typed(node)];
    }
  }

  private traceThis(node: ts.Node): readonly Value[] {
    const holder = ts.findAncestor(node, (outer) => isFunctionNode(outer) && !ts.isArrowFunction(outer));
    const owner = ownerOfThis(node);
    const isFunction = holder && (ts.isFunctionExpression(holder) || ts.isFunctionDeclaration(holder));
    if (!owner) return [isFunction ? this.intern({ kind: 'prototype', node: holder }) : UNKNOWN];
    if (ts.isObjectLiteralExpression(owner)) {
      // In a property descriptor, `this` is the object that gets the property.
      const object = this.valuesOf(describedObject(owner) ?? owner);
      const mayConstruct = isFunction && fillsNewObject(holder, owner);
      return mayConstruct ? [this.intern({ kind: 'prototype', node: holder }), ...object] : object;
    }
    const member = ts.findAncestor(node, (outer) => outer.parent === owner);
    if (member && hasModifier(member, ts.SyntaxKind.StaticKeyword)) return this.valuesOf(owner);
    return this.instanceOf(owner);
  }

  instanceOf(node: ts.ClassLikeDeclaration): readonly Value[] {
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    return [this.intern({ kind: 'instance', node }), ...(base ? [this.typed(base)] : [])];
  }
}
