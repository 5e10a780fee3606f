import ts from '#typescript';

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export function replace(node: ts.Node, text: string): TextEdit {
  return { start: node.getStart(), end: node.end, text };
}

export function insertAt(position: number, text: string): TextEdit {
  return { start: position, end: position, text };
}

export function isIdentifierName(name: string): boolean {
  return /^[$_\p{ID_Start}][$\p{ID_Continue}]*$/u.test(name);
}

/** A string literal, with whatever would end it or change its meaning escaped. */
export function quote(text: string, mark = "'"): string {
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(mark, `\\${mark}`);
  return `${mark}${mark === '`' ? escaped.replaceAll('${', '\\${') : escaped}${mark}`;
}

export function propertyKey(name: string): string {
  return isIdentifierName(name) ? name : quote(name);
}

/** Changes the member that a key, a string or an access names. */
export function renameMember(nameNode: ts.Node, name: string): TextEdit[] | undefined {
  const { parent } = nameNode;
  if (ts.isStringLiteralLike(nameNode)) return [replace(nameNode, quote(name, nameNode.getText()[0]))];
  if (ts.isComputedPropertyName(nameNode)) return [replace(nameNode, propertyKey(name))];
  if (!ts.isIdentifier(nameNode)) return undefined;
  if (ts.isPropertyAccessExpression(parent) && parent.name === nameNode) {
    return isIdentifierName(name) ? [replace(nameNode, name)] : undefined;
  }
  const isShorthand = ts.isShorthandPropertyAssignment(parent) || (ts.isBindingElement(parent) && !parent.propertyName);
  if (isShorthand) return [insertAt(nameNode.getStart(), `${propertyKey(name)}: `)];
  const isKey = (parent as ts.NamedDeclaration).name === nameNode || ts.isBindingElement(parent);
  return isKey ? [replace(nameNode, propertyKey(name))] : undefined;
}

export function hasComment(text: string, node: ts.Node): boolean {
  if (!/\/[/*]/.test(node.getText())) return false;
  const pending = [node];
  for (let each = pending.pop(); each; each = pending.pop()) {
    if (each.pos > node.getStart() && /\/[/*]/.test(text.slice(each.pos, each.getStart()))) return true;
    pending.push(...each.getChildren());
  }
  return false;
}

/** Adds a property at the end of an object literal, in the literal's own layout. */
export function addProperty(literal: ts.ObjectLiteralExpression, property: string): TextEdit[] {
  const [first] = literal.properties;
  const open = literal.getStart() + 1;
  if (!first) return [insertAt(open, ` ${property} `)];
  const gap = /\r?\n[ \t]*$/.exec(literal.getSourceFile().text.slice(open, first.getStart()))?.[0];
  const last = literal.properties.at(-1) ?? first;
  return [insertAt(last.end, `,${gap ?? ' '}${property}`)];
}
