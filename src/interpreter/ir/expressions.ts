import ts from '#typescript';
import { isAccess, isAssignment, isCast, isWrapper, unwrap, type Access } from '../../syntax/expressions';
import { isFunctionNode } from '../../syntax/functions';
import { interned } from '../../syntax/interned';
import { fateOf, isIgnored, isLooseType, isPartOfGuard } from './context';
import { OPAQUE_IR, UNKNOWN_IR, type Entry, type Ir, type Part, type Read, type Target } from './nodes';

const { SyntaxKind: Kind } = ts;

/** Below this, an expression is unknown. A long chain of `+` or of calls would otherwise exhaust the stack. */
const DEEPEST_EXPRESSION = 120;
let depth = 0;

const LOGIC: ReadonlyMap<ts.SyntaxKind, 'and' | 'or' | 'otherwise'> = new Map([
  [Kind.AmpersandAmpersandToken, 'and'],
  [Kind.AmpersandAmpersandEqualsToken, 'and'],
  [Kind.BarBarToken, 'or'],
  [Kind.BarBarEqualsToken, 'or'],
  [Kind.QuestionQuestionToken, 'otherwise'],
  [Kind.QuestionQuestionEqualsToken, 'otherwise'],
]);

/** Keywords that give a value are looked up like variables, which cannot have these names. */
const KEYWORDS: ReadonlyMap<ts.SyntaxKind, string> = new Map([
  [Kind.ThisKeyword, 'this'],
  [Kind.SuperKeyword, 'super'],
  [Kind.ImportKeyword, 'import'],
]);

export function lower(node: ts.Node): Ir {
  if (depth > DEEPEST_EXPRESSION) return OPAQUE_IR;
  depth += 1;
  try {
    return lowerNode(node);
  } finally {
    depth -= 1;
  }
}

export function sequence(steps: readonly Ir[]): Ir {
  return { is: 'block', steps, names: [] };
}

function constantOf(node: ts.Node): Ir | undefined {
  const is = 'constant';
  if (ts.isStringLiteralLike(node)) return { is, node, type: 'string', value: node.text };
  if (ts.isNumericLiteral(node)) return { is, node, type: 'number', value: Number(node.text) };
  if (ts.isBigIntLiteral(node)) return { is, node, type: 'bigint' };
  if (node.kind === Kind.NullKeyword) return { is, node, type: 'null' };
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword)
    return { is, node, type: 'boolean', value: node.kind === Kind.TrueKeyword };
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.MinusToken && ts.isNumericLiteral(node.operand))
    return { is, node, type: 'number', value: -node.operand.text };
  return undefined;
}

function variableOf(node: ts.Identifier): Ir {
  const { text: name } = node;
  if (name === 'undefined') return { is: 'constant', node, type: 'undefined' };
  return { is: 'name', node, name: interned(name) };
}

/** The commonest kinds come first. */
function lowerNode(node: ts.Node): Ir {
  if (ts.isIdentifier(node)) return variableOf(node);
  if (isAccess(node)) return readOf(node);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const given = node.arguments?.map(lower) ?? [];
    return callOf(node, calleeOf(node), given);
  }
  const keyword = KEYWORDS.get(node.kind);
  if (keyword) return { is: 'name', node, name: keyword };
  const constant = constantOf(node);
  if (constant) return constant;
  if (isCast(node)) return { is: 'loosen', node, of: lower(node.expression) };
  if (isWrapper(node) || ts.isExpressionWithTypeArguments(node)) return lower(node.expression);
  if (ts.isBinaryExpression(node)) return binaryOf(node);
  if (isFunctionNode(node)) return { is: 'function', node };
  if (ts.isClassLike(node)) return { is: 'class', node };
  if (ts.isObjectLiteralExpression(node)) return { is: 'object', node, entries: node.properties.flatMap(entryOf) };
  if (ts.isArrayLiteralExpression(node)) return { is: 'list', node, items: node.elements.map(lower) };
  if (ts.isSpreadElement(node)) return { is: 'spread', node, of: lower(node.expression) };
  // A hole counts for some methods of a list, and not for others.
  if (ts.isOmittedExpression(node)) return { is: 'spread', node, of: UNKNOWN_IR };
  if (ts.isAwaitExpression(node)) return { is: 'await', node, of: lower(node.expression) };
  if (ts.isTypeOfExpression(node)) return { is: 'typeof', node, of: lower(node.expression) };
  if (ts.isDeleteExpression(node)) return { is: 'delete', node, of: lower(unwrap(node.expression)) };
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return unaryOf(node);
  if (ts.isConditionalExpression(node)) {
    const { condition, whenTrue, whenFalse } = node;
    return { is: 'branch', node, test: lower(condition), then: lower(whenTrue), otherwise: lower(whenFalse) };
  }
  if (ts.isTemplateExpression(node)) {
    const text = (part: ts.TemplateLiteralLikeNode): Ir => ({
      is: 'constant',
      node,
      type: 'string',
      value: part.text,
    });
    const spans = node.templateSpans.flatMap(({ expression, literal }) => [lower(expression), text(literal)]);
    return { is: 'text', node, parts: [text(node.head), ...spans] };
  }
  if (ts.isTaggedTemplateExpression(node)) {
    const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
    const given = [UNKNOWN_IR, ...spans.map(({ expression }) => lower(expression))];
    return callOf(node, lower(node.tag), given);
  }
  if (ts.isVoidExpression(node)) return sequence([lower(node.expression), { is: 'constant', node, type: 'undefined' }]);
  if (ts.isYieldExpression(node) && node.expression) return { is: 'yield', node, of: lower(node.expression) };
  if (ts.isJsxExpression(node)) return node.expression ? lower(node.expression) : UNKNOWN_IR;
  if (ts.isJsxElement(node)) return elementOf(node.openingElement, node.children);
  if (ts.isJsxSelfClosingElement(node)) return elementOf(node, []);
  if (ts.isJsxFragment(node)) return elementOf(node, node.children);
  return ts.isMetaProperty(node) ? { is: 'name', node, name: `.${node.name.text}` } : UNKNOWN_IR;
}

function callOf(node: ts.Node, callee: Ir, given: readonly Ir[]): Ir {
  const constructs = ts.isNewExpression(node);
  return {
    is: 'call',
    node,
    callee,
    given,
    constructs,
    fate: fateOf(node),
    isIgnored: isIgnored(node),
    link: linkOf(node),
  };
}

/** A method keeps its receiver through a cast. */
function calleeOf({ expression }: ts.CallExpression | ts.NewExpression): Ir {
  return lower(isAccess(unwrap(expression)) ? unwrap(expression) : expression);
}

function linkOf(node: ts.Node): Read['link'] {
  if (!ts.isOptionalChain(node)) return undefined;
  return 'questionDotToken' in node && node.questionDotToken ? 'optional' : 'chained';
}

function readOf(node: Access): Read {
  const key = ts.isPropertyAccessExpression(node) ? interned(node.name.text) : computedKey(node.argumentExpression);
  return { is: 'read', node, of: lower(node.expression), key, link: linkOf(node) };
}

function computedKey(expression: ts.Expression): string | Ir {
  const inner = unwrap(expression);
  return ts.isStringLiteralLike(inner) || ts.isNumericLiteral(inner) ? interned(inner.text) : lower(expression);
}

export function keyOf(name: ts.PropertyName): string | Ir {
  return ts.isComputedPropertyName(name) ? computedKey(name.expression) : interned(name.text);
}

function entryOf(node: ts.ObjectLiteralElementLike): Entry | [] {
  if (ts.isSpreadAssignment(node)) return { node, value: lower(node.expression) };

  const value = ts.isPropertyAssignment(node)
    ? node.initializer
    : ts.isShorthandPropertyAssignment(node)
      ? node.name
      : node;
  return { node, key: keyOf(node.name), value: lower(value) };
}

function unaryOf(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Ir {
  const left = lower(node.operand);
  if (node.operator === Kind.ExclamationToken) return { is: 'not', node, of: left };
  // `+text` converts, and so works on anything.
  if (node.operator === Kind.PlusToken) return sequence([left, { is: 'constant', node, type: 'number' }]);
  const value: Ir = { is: 'operation', node, operator: Kind.MinusToken, left, right: UNKNOWN_IR, guards: false };
  const counts = node.operator === Kind.PlusPlusToken || node.operator === Kind.MinusMinusToken;
  if (!counts) return value;
  // A variable mostly counts the turns of a loop, which are not interpreted one by one. A member's count is kept.
  if (left.is !== 'read') return assignmentOf(node.operand, value);
  const counted = assignmentOf(node.operand, { ...value, operator: node.operator });
  return ts.isPrefixUnaryExpression(node) ? counted : sequence([counted, { is: 'constant', node, type: 'number' }]);
}

function binaryOf(node: ts.BinaryExpression): Ir {
  const { kind: operator } = node.operatorToken;
  const right = lower(node.right);
  if (operator === Kind.EqualsToken) return assignmentOf(node.left, right);
  const left = lower(node.left);
  if (operator === Kind.CommaToken) return sequence([left, right]);
  const logic = LOGIC.get(operator);
  if (logic)
    return { is: logic, node, left, right: isAssignment(node as ts.Node) ? assignmentOf(node.left, right) : right };
  const guards =
    operator >= Kind.EqualsEqualsToken && operator <= Kind.ExclamationEqualsEqualsToken && isPartOfGuard(node);
  const plain = operator === Kind.PlusEqualsToken ? Kind.PlusToken : operator;
  const value: Ir = { is: 'operation', node, operator: plain, left, right, guards };
  return isAssignment(node as ts.Node) ? assignmentOf(node.left, value) : value;
}

function assignmentOf(written: ts.Expression, value: Ir): Ir {
  const target = targetOf(written);
  return target ? { is: 'assign', target, value, declares: false } : value;
}

export function targetOf(written: ts.Expression | ts.BindingName): Target | undefined {
  const node = ts.isExpression(written) ? unwrap(written) : written;
  if (ts.isIdentifier(node)) return { is: 'name', node, name: interned(node.text) };
  if (isAccess(node)) return readOf(node);
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) {
    const iterates = ts.isArrayBindingPattern(node);
    const parts = [...node.elements].flatMap((element, index) => {
      if (ts.isOmittedExpression(element)) return [];
      return partOf(
        element,
        iterates ? String(index) : keyOf((element.propertyName ?? element.name) as ts.PropertyName),
      );
    });
    return { is: 'pattern', node, iterates, parts };
  }
  if (ts.isArrayLiteralExpression(node)) {
    const parts = node.elements.flatMap((element, index) => assignedPart(element, String(index)));
    return { is: 'pattern', node, iterates: true, parts };
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const parts = node.properties.flatMap((property) => {
    if (ts.isPropertyAssignment(property)) return assignedPart(property.initializer, keyOf(property.name));
    if (ts.isSpreadAssignment(property)) return assignedPart(property.expression, undefined);
    return ts.isShorthandPropertyAssignment(property) ? assignedPart(property.name, property.name.text) : [];
  });
  return { is: 'pattern', node, iterates: false, parts };
}

function assignedPart(node: ts.Expression, key: Part['key']): Part[] {
  if (ts.isSpreadElement(node)) return assignedPart(node.expression, undefined);
  const hasFallback = ts.isBinaryExpression(node);
  const target = targetOf(hasFallback ? node.left : node);
  return target ? [{ node, key, target, fallback: hasFallback ? lower(node.right) : undefined }] : [];
}

export function partOf(node: ts.BindingElement | ts.ParameterDeclaration, key: Part['key']): Part[] {
  const target = targetOf(node.name);
  const fallback = node.initializer && lower(node.initializer);
  const loosens = ts.isParameter(node) && isLooseType(node.type);
  return target ? [{ node, key: node.dotDotDotToken ? undefined : key, target, fallback, loosens }] : [];
}

function elementOf(node: ts.JsxOpeningLikeElement | ts.JsxFragment, written: readonly ts.JsxChild[]): Ir {
  const entries = (ts.isJsxFragment(node) ? [] : node.attributes.properties).map((attribute): Entry => {
    if (ts.isJsxSpreadAttribute(attribute)) return { node: attribute, value: lower(attribute.expression) };
    const present: Ir = { is: 'constant', node: attribute, type: 'boolean', value: true };
    const { name, initializer } = attribute;
    return { node: attribute, key: name.getText(), value: initializer ? lower(initializer) : present };
  });
  const items = written.filter((child) => !ts.isJsxText(child) || !child.containsOnlyTriviaWhiteSpaces).map(lower);
  const [only, other] = items;
  if (only) entries.push({ node, key: 'children', value: other ? { is: 'list', node, items } : only });
  const name = ts.isJsxFragment(node) ? undefined : node.tagName;
  // JSX takes a name in lower case for a tag of the platform.
  const isHost = !name || (ts.isIdentifier(name) && /^[a-z]/.test(name.text));
  const tag: Ir = isHost ? { is: 'constant', node, type: 'string' } : lower(name);
  return { is: 'element', node, tag, props: { is: 'object', node, entries } };
}
