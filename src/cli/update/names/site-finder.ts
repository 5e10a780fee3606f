import ts from '#typescript';
import { typeOfMember } from '../../../compare/members';
import { alternatives } from '../../../compare/types';
import type { Model } from '../../../link/model';
import { memberReferenceAt } from '../../../program/project-index/member-references';
import { signaturesOfRole, targetsOf, type Role } from '../../../recognise/roles';
import { unwrap } from '../../../syntax/expressions';
import { indexOf, occurrences, type Word } from '../../../syntax/file-index';
import { realParameters } from '../../../syntax/functions';
import { typeOfModule } from '../../../trace/imports';
import { namesInTurn } from '../../../trace/name-lists';
import { originalsOfType, originalsOfTypeNode } from '../../../trace/originals';
import { isHolder, realTypes, type Member, type Value } from '../../../trace/values';
import { tracePattern } from '../../../trace/variables';
import type { Bench } from '../bench';
import { fateIn } from './fates';
import type { Site, Sites } from './sites';

/** Notes what one file's model knows of the words that spell a name, in that file and in its helpers. */
export class SiteFinder {
  private readonly firstUses = new Map<ts.Node, ts.Node>();

  constructor(
    readonly bench: Bench,
    readonly model: Model,
    readonly name: string,
    readonly sites: Sites,
  ) {}

  run(): void {
    const { model, name } = this;
    const { tracer, facts, file } = model;
    for (const { member, roles } of model.suppliesNamed(name)) {
      const site = this.supply(member, this.typesOf(roles));
      const isExpected = roles.every(({ context }) => context === 'expected');
      if (site) site.isExpected = isExpected && (site.isExpected ?? true);
    }
    for (const { module, exports } of [...model.moduleMocks, ...(model.manualMock ? [model.manualMock] : [])])
      for (const member of exports?.members ?? [])
        if (module && member.name === name) this.supply(member, this.typesOfModule(module));
    for (const use of facts.memberUses) if (use.name === name) this.reach(use.nameNode, use.owners, use.receiver);
    // A key that takes several names in turn is no one use.
    const keyed = [
      ...tracer.made('mock').flatMap(({ stubs }) => stubs ?? []),
      ...indexOf(file)
        .accesses.filter(ts.isElementAccessExpression)
        .map((each) => ({ receiver: each.expression, nameNode: each.argumentExpression })),
    ];
    for (const { receiver, nameNode } of keyed)
      if (ts.isIdentifier(unwrap(nameNode)))
        for (const word of this.stringsBehind(nameNode)) this.reach(word, tracer.valuesOf(receiver), receiver);
    for (const word of occurrences(file, name)) this.visit(word);
  }

  private typesOf(roles: readonly Role[]): ts.Type[] {
    return [...new Set(roles.flatMap((role) => targetsOf(this.model.checker, role)))];
  }

  /** To CommonJS, a module's exports are also those of its default export. */
  private typesOfModule(module: ts.Symbol): ts.Type[] {
    const { checker } = this.model;
    const type = typeOfModule(checker, module);
    const main = typeOfMember(checker, type, 'default');
    const fate = fateIn(this.bench.change, this.model, type, this.name);
    return main && (fate?.is ?? 'foreign') === 'foreign' ? [type, main] : [type];
  }

  private stringsBehind(key: ts.Expression): ts.Node[] {
    const { tracer } = this.model;
    const values = tracer.valuesOf(key).flatMap((value) => (value.kind === 'primitive' ? value.node : []));
    return [...values, ...namesInTurn(tracer, key)].filter(
      (node) => ts.isStringLiteralLike(node) && node.text === this.name,
    );
  }

  /** The words that a key or a name argument gets its text from. */
  wordsOf(nameNode: ts.Node): ts.Node[] {
    const node = ts.isComputedPropertyName(nameNode) ? unwrap(nameNode.expression) : nameNode;
    const isKey = (node.parent as ts.NamedDeclaration).name === node || ts.isBindingElement(node.parent);
    const isSpelt = ts.isStringLiteralLike(node) || (ts.isIdentifier(node) && isKey);
    if (isSpelt) return node.text === this.name ? [node] : [];
    return ts.isExpression(node) ? this.stringsBehind(node) : [];
  }

  judge(word: ts.Node, types: readonly ts.Type[]): void {
    const site = this.sites.at(word);
    for (const type of types) {
      const fate = fateIn(this.bench.change, this.model, type, this.name);
      if (!fate) continue;
      if (fate.is === 'declared') for (const other of fate.words) this.sites.join(word, other);
      else site.isPlaced = true;
      site.fates.push(fate);
      if (fate.is === 'removed' || fate.is === 'renamed') site.originals.add(type.getSymbol());
    }
  }

  private supply(member: Member, types: readonly ts.Type[]): Site | undefined {
    const [word] = this.wordsOf(member.nameNode);
    if (!word) return undefined;
    this.judge(word, types);
    return Object.assign(this.sites.at(word), { member });
  }

  originalsOf(type: ts.Type | undefined): ts.Type[] {
    const { checker } = this.model;
    const parts = type ? alternatives(checker.getBaseConstraintOfType(type) ?? type) : [];
    return parts.flatMap((part) => [...new Set([part, ...originalsOfType(checker, part)])]);
  }

  /** What the original is given, where a double's own function takes a member from its parameter. */
  private argumentTypesOf(receiver: ts.Node): ts.Type[] {
    const { checker, tracer, links } = this.model;
    const inner = ts.isExpression(receiver) ? unwrap(receiver) : receiver;
    const parameter = ts.isIdentifier(inner) ? tracer.symbolOf(inner)?.valueDeclaration : inner.parent;
    if (!parameter || !ts.isParameter(parameter) || parameter.dotDotDotToken) return [];
    const index = realParameters(parameter.parent).indexOf(parameter);
    return tracer
      .valuesOf(parameter.parent)
      .flatMap((value) => links.roles.get(value) ?? [])
      .flatMap((role) => signaturesOfRole(checker, role))
      .flatMap(({ parameters }) => parameters[index] ?? [])
      .flatMap((symbol) => this.originalsOf(checker.getTypeOfSymbol(symbol)));
  }

  /** A word that takes a member from some values. */
  reach(nameNode: ts.Node, owners: readonly Value[], receiver?: ts.Node): void {
    const { checker, tracer, links } = this.model;
    const written = receiver ? [receiver, ts.isExpression(receiver) ? unwrap(receiver) : receiver] : [];
    const types = [
      ...realTypes(owners),
      ...(receiver ? this.argumentTypesOf(receiver) : []),
      ...owners.flatMap((owner) => (owner.kind === 'helper-module' ? typeOfModule(checker, owner.symbol) : [])),
      ...written.flatMap((node) => this.originalsOf(checker.getTypeAtLocation(node))),
    ];
    for (const word of this.wordsOf(nameNode)) {
      this.judge(word, types);
      for (const holder of owners.filter(isHolder)) {
        this.sites.at(word).isPlaced = true;
        this.judge(word, this.typesOf(links.roles.get(holder) ?? []));
        if (!this.firstUses.has(holder.node)) this.firstUses.set(holder.node, word);
        const keys = tracer.members.of(holder).members.filter(({ name }) => name === this.name);
        const words = keys.flatMap((key) => this.wordsOf(key.nameNode));
        for (const other of [...words, this.firstUses.get(holder.node) ?? word]) this.sites.join(word, other);
      }
    }
  }

  private visit(word: Word): void {
    const { checker, tracer, project, file } = this.model;
    const { parent } = word;
    const reference = memberReferenceAt(word);
    const moduleAt = (path: ts.Node | undefined): ts.Type[] => {
      const module = path && ts.isStringLiteralLike(path) && project.moduleSymbol(path.text, file);
      return module ? [typeOfModule(checker, module)] : [];
    };
    const placed = (types: readonly ts.Type[]): void => {
      this.judge(word, types);
      this.sites.at(word).isPlaced = true;
    };
    if (reference) {
      const { receiver } = reference;
      const owners = ts.isObjectBindingPattern(receiver) ? tracePattern(tracer, receiver) : tracer.valuesOf(receiver);
      this.reach(word, owners, receiver);
    } else if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) {
      const { moduleSpecifier } = ts.isImportSpecifier(parent) ? parent.parent.parent.parent : parent.parent.parent;
      if (moduleSpecifier && (parent.propertyName ?? parent.name) === word) placed(moduleAt(moduleSpecifier));
    } else if (ts.isQualifiedName(parent) && parent.right === word) {
      const symbol = checker.getSymbolAtLocation(parent.left);
      const owner = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      placed(owner ? this.originalsOf(checker.getTypeOfSymbol(owner)) : []);
    } else if (ts.isImportTypeNode(parent) && ts.isLiteralTypeNode(parent.argument)) {
      placed(moduleAt(parent.argument.literal));
    } else if (ts.isLiteralTypeNode(parent)) {
      const owner = typeKeyedBy(parent);
      if (owner)
        placed([...originalsOfTypeNode(tracer, owner), ...this.originalsOf(checker.getTypeFromTypeNode(owner))]);
    } else if ((ts.isObjectLiteralElement(parent) || ts.isJsxAttribute(parent)) && parent.name === word) {
      if (ts.isExpression(parent.parent) || ts.isJsxAttributes(parent.parent))
        this.judge(word, this.originalsOf(checker.getContextualType(parent.parent as ts.Expression)));
    } else if (ts.isClassElement(parent) && parent.name === word && ts.isClassLike(parent.parent)) {
      const bases = (parent.parent.heritageClauses ?? []).flatMap(({ types }) => types);
      this.judge(
        word,
        bases.flatMap((base) => this.originalsOf(checker.getTypeAtLocation(base))),
      );
    }
  }
}

/** The `Oven` of `Oven['heat']`, and of `Pick<Oven, 'heat' | 'vent'>` and its kin. */
function typeKeyedBy(key: ts.LiteralTypeNode): ts.TypeNode | undefined {
  const keys = ts.isUnionTypeNode(key.parent) ? key.parent : key;
  const { parent } = keys;
  if (ts.isIndexedAccessTypeNode(parent)) return parent.objectType;
  const [first, second] = (parent as ts.NodeWithTypeArguments).typeArguments ?? [];
  return second === keys ? first : undefined;
}
