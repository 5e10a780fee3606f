import ts from '#typescript';
import { callTaking, isAccess, isAssignment, unwrap, walk, writtenName } from '../../../syntax/expressions';
import { enclosingFunction, hasModifier, plainName } from '../../../syntax/functions';
import { once } from '../../../syntax/memo';
import { tokensOf } from './tokens';

/** Stands for a declaration's own name among its tokens. */
const SELF = '\0self';

/** Where a node starts, which is the same in every tree of one text. */
export function placeOf(node: ts.Node): string {
  const file = node.getSourceFile();
  return `${file.fileName}:${node === file ? '' : node.getStart()}`;
}

function functionIn(node: ts.Node): ts.SignatureDeclaration | undefined {
  if (ts.isFunctionLike(node)) return ts.isAccessor(node) ? undefined : node;
  const { type, initializer } = node as Partial<ts.PropertyDeclaration>;
  const value = ts.isBinaryExpression(node) ? node.right : ts.isExportAssignment(node) ? node.expression : initializer;
  return [type, value && unwrap(value)].find((each) => each && ts.isFunctionLike(each)) as ts.SignatureDeclaration;
}

/** A member or export, with all its declarations: overloads, or a getter and a setter. */
export class Entry {
  readonly nodes: ts.Node[] = [];
  /** The places of its names. */
  readonly places: string[] = [];
  /** It only passes on another module's export. */
  isReexport = false;

  constructor(readonly name: string) {}

  readonly tokens = once((): string[] => this.nodes.flatMap((node) => this.textsOf(node)));

  get function(): ts.SignatureDeclaration | undefined {
    return this.nodes.map(functionIn).findLast(Boolean);
  }

  /** The written types, which callers and doubles depend on. */
  readonly signature = once((): string => {
    const { parameters = [], type } = this.function ?? (this.nodes[0] as Partial<ts.SignatureDeclaration>);
    const isPromised = type && ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise';
    const types = [...parameters.map((each) => each.type), isPromised ? type.typeArguments?.[0] : type];
    return types.map((each) => (each ? this.textsOf(each).join(' ') : '')).join(',');
  });

  /** The tokens of what it does or holds, without the signature. */
  readonly body = once((): string[] => {
    const code = this.function ? [(this.function as ts.FunctionLikeDeclaration).body] : this.nodes.map(contentOf);
    return code.flatMap((each) => (each ? this.textsOf(each) : []));
  });

  get isAsync(): boolean {
    const { function: declared } = this;
    if (!declared || (declared as ts.FunctionLikeDeclaration).asteriskToken) return false;
    const { type } = declared;
    const isPromised = type && ts.isTypeReferenceNode(type) && /^Promise(?:Like)?$/.test(type.typeName.getText());
    return isPromised || hasModifier(declared, ts.SyntaxKind.AsyncKeyword);
  }

  /** The outermost classes, types and object literals in it. */
  inner(): Outline[] {
    const found: Outline[] = [];
    for (const root of this.nodes) {
      walk(root, (node) => {
        const members = isHandedAway(node) ? undefined : membersIn(node);
        if (members) found.push(new Outline(node, members));
        return !members;
      });
    }
    return found;
  }

  private textsOf(root: ts.Node): string[] {
    const own = this.nodes.map((node) => plainName(node as ts.NamedDeclaration));
    return tokensOf(root)
      .filter(({ node }) => !ts.isModifier(node))
      .map(({ text }) => (text === this.name || own.includes(text) ? SELF : text));
  }
}

/** A literal that a function only passes on is no type that a double could stand for. */
function isHandedAway(node: ts.Node): boolean {
  if (!ts.isObjectLiteralExpression(node) || !enclosingFunction(node)) return false;
  const user = ts.findAncestor(node, (outer) => ts.isStatement(outer) || ts.isFunctionLike(outer));
  return user !== undefined && !ts.isReturnStatement(user) && ts.isStatement(user) && callTaking(node) !== undefined;
}

function contentOf(node: ts.Node): ts.Node | undefined {
  if (ts.isBinaryExpression(node)) return node.right;
  if (ts.isAccessor(node)) return node.body;
  return membersIn(node) || ts.isTypeAliasDeclaration(node) ? node : (node as ts.PropertyDeclaration).initializer;
}

interface Declared {
  readonly nameNode: ts.Node;
  readonly name: string | undefined;
  readonly node: ts.Node;
  /** Keeps apart entries that may share a name. */
  readonly side?: 'static' | 'local';
  readonly isReexport?: boolean;
}

function declared(node: ts.NamedDeclaration, side?: Declared['side']): Declared {
  return { node, nameNode: node.name ?? node, name: plainName(node), side };
}

function assigned(node: ts.Node, isOwner: (text: string) => boolean): Declared[] {
  const write = ts.isExpressionStatement(node) && isAssignment(node.expression) ? node.expression : undefined;
  if (!write || !isAccess(write.left) || !isOwner(write.left.expression.getText())) return [];
  const nameNode = ts.isPropertyAccessExpression(write.left) ? write.left.name : write.left.argumentExpression;
  return [{ node: write, nameNode, name: writtenName(write.left) }];
}

function membersOfClass({ members }: ts.ClassLikeDeclaration): Declared[] {
  const isFieldless = !members.some(ts.isPropertyDeclaration);
  return members.flatMap((member): Declared[] => {
    if (!ts.isConstructorDeclaration(member))
      return [declared(member, hasModifier(member, ts.SyntaxKind.StaticKeyword) ? 'static' : undefined)];
    const fields = member.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, member));
    const isPlain = isFieldless || member.flags & ts.NodeFlags.JavaScriptFile;
    const writes = isPlain ? (member.body?.statements ?? []) : [];
    return [
      { node: member, nameNode: member, name: 'constructor', side: 'local' },
      ...fields.map((each) => declared(each)),
      ...writes.flatMap((each) => assigned(each, (owner) => owner === 'this')),
    ];
  });
}

function namesDeclaredBy(statement: ts.Statement): ts.NamedDeclaration[] {
  const within = (node: ts.VariableDeclaration | ts.ArrayBindingElement): ts.NamedDeclaration[] =>
    ts.isOmittedExpression(node) ? [] : ts.isIdentifier(node.name) ? [node] : [...node.name.elements].flatMap(within);
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.flatMap(within);
  return ts.isDeclarationStatement(statement) && !ts.isExportDeclaration(statement) ? [statement] : [];
}

function exportsIn(statements: readonly ts.Statement[]): Declared[] {
  const locals = statements.flatMap(namesDeclaredBy);
  /** An export of a variable is as good as the variable's declaration. */
  const behind = (each: Declared, value: ts.Node | undefined): Declared[] => {
    const targets = value && ts.isIdentifier(value) ? locals.filter((local) => plainName(local) === value.text) : [];
    const isReexport = targets.length === 0 && ts.isExportSpecifier(each.node);
    return targets.length > 0 ? targets.map((node) => ({ ...each, node })) : [{ ...each, isReexport }];
  };
  const ofLiteral = (literal: ts.ObjectLiteralExpression): Declared[] =>
    literal.properties.flatMap((each) =>
      behind(declared(each), ts.isPropertyAssignment(each) ? each.initializer : each.name),
    );
  const all = statements.flatMap((statement): Declared[] => {
    if (ts.isExportDeclaration(statement)) {
      const { exportClause: clause, moduleSpecifier } = statement;
      if (!clause || !ts.isNamedExports(clause)) return clause ? [declared(clause)] : [];
      return clause.elements.flatMap((each) =>
        behind(declared(each), moduleSpecifier ? undefined : (each.propertyName ?? each.name)),
      );
    }
    if (ts.isExportAssignment(statement))
      return behind({ node: statement, nameNode: statement, name: 'default' }, statement.expression);
    const [whole] = assigned(statement, (owner) => owner === 'module');
    const value = whole?.name === 'exports' ? unwrap((whole.node as ts.BinaryExpression).right) : undefined;
    if (whole && value)
      return ts.isObjectLiteralExpression(value) ? ofLiteral(value) : behind({ ...whole, name: 'default' }, value);
    const isExported = hasModifier(statement, ts.SyntaxKind.ExportKeyword);
    const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    return [
      ...assigned(statement, (owner) => owner === 'exports' || owner === 'module.exports').flatMap((each) =>
        behind(each, (each.node as ts.BinaryExpression).right),
      ),
      ...namesDeclaredBy(statement)
        .map((each) => declared(each, isExported ? undefined : 'local'))
        .map((each) => (isDefault ? { ...each, name: 'default' } : each)),
    ];
  });
  const exported = new Set(all.filter(({ side }) => !side).map(({ node }) => node));
  return all.filter(({ side, node }) => !side || !exported.has(node));
}

function membersIn(node: ts.Node): Declared[] | undefined {
  if (ts.isClassLike(node)) return membersOfClass(node);
  if (ts.isObjectLiteralExpression(node)) return node.properties.map((each) => declared(each));
  if (ts.isModuleDeclaration(node) && node.body && ts.isModuleBlock(node.body)) return exportsIn(node.body.statements);
  const hasMembers = ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node) || ts.isEnumDeclaration(node);
  return hasMembers ? [...node.members].map((each) => declared(each)) : undefined;
}

/** The named parts of a module, class, type, enum or object literal, in their order. */
export class Outline {
  /** By name, after a word for a static member or for what no other file can name. */
  readonly entries = new Map<string, Entry>();

  constructor(
    readonly node: ts.Node,
    members: readonly Declared[],
  ) {
    for (const { name, nameNode, node: declaration, side, isReexport = false } of members) {
      if (name === undefined) continue;
      const key = `${side ?? 'own'} ${name}`;
      const entry = this.entries.get(key) ?? new Entry(name);
      this.entries.set(key, entry);
      entry.nodes.push(declaration);
      entry.places.push(placeOf(nameNode));
      entry.isReexport = isReexport;
    }
  }

  static of(file: ts.SourceFile): Outline {
    return new Outline(file, exportsIn(file.statements));
  }

  /** Those on one side that another outline lacks. */
  lackedBy(other: Outline | undefined, side: 'own' | 'static' | 'local'): Entry[] {
    return [...this.entries].flatMap(([key, entry]) => (key.startsWith(side) && !other?.entries.has(key) ? entry : []));
  }
}
