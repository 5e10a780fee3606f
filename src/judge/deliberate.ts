import ts from 'typescript';
import { isForced } from '../trace/forced';
import type { Model } from '../link/model';
import type { Value } from '../trace/values';
import { callTaking, contains, isAccess, isCast, isJavaScript, unwrap, walk } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { isSuppressed } from '../syntax/suppressions';
import { blockOf } from './test-structure';

const SAYS_INVALID = /invalid|malformed|corrupt|unsupported|unrecogni[sz]ed|bogus|garbage|not[-_ ]an?[-_ ]/i;
const TITLE_SAYS_INVALID =
  /\b(invalid|malformed|corrupt(ed)?|unsupported|unrecogni[sz]ed|unknown|unexpected|non-\w+|not an? (string|array|object|number|function))\b/i;
const TITLE_SAYS_HANDLED =
  /\b(should|handles?|ignores?|rejects?|throws?|skips?|discards?|filters?|falls? back|sanitizes?|strips?)\b/i;

/** Whether the test says that it feeds wrong data on purpose: in the value, its variable's name, or the test's title. */
export function isInvalidOnPurpose(model: Model, node: ts.Node): boolean {
  if ((ts.isStringLiteralLike(node) || ts.isIdentifier(node)) && SAYS_INVALID.test(node.text)) return true;
  const holder = ts.findAncestor(node, (outer) => ts.isVariableDeclaration(outer) || ts.isStatement(outer));
  if (holder && ts.isVariableDeclaration(holder) && SAYS_INVALID.test(holder.name.getText())) return true;
  const block = model.owns(node) ? blockOf(model, node) : undefined;
  const title = block?.what === 'test' ? (block.call.arguments[0]?.getText() ?? '') : '';
  return (
    title.length < 300 &&
    TITLE_SAYS_INVALID.test(`${title} ${ts.isIdentifier(node) ? wordsOf(node.text).join(' ') : ''}`) &&
    TITLE_SAYS_HANDLED.test(title)
  );
}

function comparedValues({ facts, tracer }: Model): Set<ts.Node> {
  const expected = facts.assertions.flatMap((assertion) => assertion.expected ?? []);
  // `toEqual(wrap(lines))` expects the lines too.
  const named = expected
    .map(unwrap)
    .flatMap((each) => (ts.isCallExpression(each) ? each.arguments.map(unwrap) : each))
    .filter((each) => ts.isIdentifier(each) || isAccess(each));
  const values = named.flatMap((each) => tracer.valuesOf(each));
  const elements = tracer.elementValues(values.filter(({ kind }) => kind === 'array'));
  const tokens = [...values, ...elements.filter(({ kind }) => kind === 'primitive')];
  return new Set(tokens.flatMap((value) => ('node' in value ? value.node : [])));
}

/** The values that are expected whole, as a result or as an argument. */
function expectedAlone({ facts }: Model): Set<ts.Node> {
  const results = facts.assertions.flatMap((assertion) => assertion.expected ?? []);
  return new Set([...results, ...facts.argumentLists.flatMap((list) => list.arguments)].map(unwrap));
}

/** A token that the test only wants to see come out again. What it holds does not matter. */
export function isPassedThrough(model: Model, value: Value): boolean {
  if (!('node' in value)) return false;
  const { node } = value;
  const twins = ts.isStringLiteralLike(node) ? occurrences(model.file, node.text).filter(ts.isStringLiteralLike) : [];
  return model.shared(comparedValues).has(node) || twins.some((twin) => model.shared(expectedAlone).has(twin));
}

/** A name that nobody would give to a real field. */
export function isFillerName(name: string): boolean {
  return /^([a-z]|foo|bar|baz|some|any|test|mock|mocked|fake|dummy|noop|placeholder|irrelevant|(param|arg|key|prop|field)\d|[^\p{L}\p{N}]*)$/iu.test(
    name,
  );
}

function wordsOf(text: string): string[] {
  return text.split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean);
}

/**
 * Whether a string says of itself that it only takes the place of something. `'test-id'` is an ordinary id, so it says
 * that only where an id could not stand: among fixed choices, or in JavaScript, whose author sees no types.
 */
export function isFillerText(text: string, place: 'choice' | 'object' | 'primitive' | 'untyped'): boolean {
  const words = wordsOf(text);
  if (place === 'primitive') return false;
  if (
    text === '' ||
    words.some((word) => /^(mock(ed)?|fake|dummy|foo|bar|xyz|something|whatever|placeholder)$/i.test(word))
  )
    return true;
  if (place === 'untyped') return words.some((word) => /^(test|some|unknown|not)$/i.test(word));
  return (
    place === 'choice' &&
    (text === 'other' ||
      ((words.length > 1 || text === 'test') && words.some((word) => /^(test|some|unknown|future)$/i.test(word))))
  );
}

function expectedArguments({ facts }: Model): Set<ts.Node> {
  return new Set(facts.argumentLists.flatMap((list) => list.arguments));
}

function isExpected(model: Model, node: ts.Node): boolean {
  const expected = model.shared(expectedArguments);
  return ts.findAncestor(node, (outer) => expected.has(outer)) !== undefined;
}

/** Whether an expected value lies in a variable that the file also uses for something else, and so may have fed in. */
export function isSharedWithInput(model: Model, expected: ts.Node): boolean {
  const holder = ts.findAncestor(expected, (outer) => ts.isVariableDeclaration(outer) || ts.isStatement(outer));
  if (!holder || !ts.isVariableDeclaration(holder) || isExpected(model, expected)) return false;
  const scope = holder.parent.parent.parent;
  return occurrences(model.file, holder.name.getText()).some(
    (word) =>
      word !== holder.name &&
      !ts.isImportSpecifier(word.parent) &&
      (!model.owns(scope) || contains(scope, word)) &&
      !isExpected(model, word),
  );
}

/** Whether an expected variable is untyped, and is also passed to some code, in a hook perhaps. */
export function isUntypedInput(model: Model, expected: ts.Node): boolean {
  const { tracer, file } = model;
  if (!ts.isIdentifier(expected) || !isForced(tracer, expected)) return false;
  return occurrences(file, expected.text).some((word) => {
    const call = callTaking(word);
    if (!call || !ts.isIdentifier(word) || isExpected(model, word)) return false;
    const isReal = tracer.valuesOf(call.expression).every(({ kind }) => kind === 'real');
    return isReal && tracer.symbolOf(word) === tracer.symbolOf(expected);
  });
}

/** Whether the same test also forces this expected value, or key, into the code, which may then pass it along. */
export function isForcedInByTest(model: Model, expected: ts.Node): boolean {
  const test = model.owns(expected) ? blockOf(model, expected)?.call : undefined;
  const statement = ts.findAncestor(expected, ts.isStatement);
  if (!test || !statement) return false;
  const inner = ts.isExpression(expected) ? unwrap(expected) : expected;
  const twins: ts.Node[] = [];
  if (ts.isIdentifier(inner) || ts.isStringLiteralLike(inner))
    twins.push(...occurrences(model.file, inner.text).filter((word) => contains(test, word)));
  else walk(test, (node) => void (node.kind === inner.kind && node.getText() === inner.getText() && twins.push(node)));
  return twins.some((twin) => {
    if (contains(statement, twin) || isExpected(model, twin)) return false;
    if (isJavaScript(model.file)) return !ts.isVariableDeclaration(twin.parent);
    if (isSuppressed(twin)) return true;
    const call = callTaking(twin);
    if (call && model.facts.forcedCalls.includes(call)) return true;
    if (call && model.tracer.valuesOf(call.expression).some(({ kind }) => kind === 'mock')) return true;
    const wrapper = ts.findAncestor(
      twin,
      (outer) => isCast(outer) || ts.isStatement(outer) || ts.isFunctionLike(outer),
    );
    return wrapper !== undefined && isCast(wrapper);
  });
}
