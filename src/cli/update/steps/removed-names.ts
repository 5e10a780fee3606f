import ts from '#typescript';
import { memberOf } from '../../../compare/members';
import { describePlace } from '../../../judge/elsewhere';
import { whatItHolds } from '../../../judge/members/dead-stubs';
import { isUntyped } from '../../../judge/members/existence';
import { isInert } from '../../../judge/members/inert-values';
import type { Model } from '../../../link/model';
import { projectIndex } from '../../../program/project-index';
import { isSuiteName } from '../../../program/test-paths';
import { removalsOf } from '../../../report/dead-stub-fixes';
import type { TextEdit } from '../../../report/edits';
import { removalOf } from '../../../report/removals';
import { listOf } from '../../../report/wording';
import { accessOn, assignmentTo, callOf, callTaking, contains, isAccess, outermost } from '../../../syntax/expressions';
import { mockMethodCall } from '../../../trace/mock-methods';
import type { Bench, Mend, ToDo } from '../bench';
import { filesLoadedBy } from '../loaded-files';
import { obstacleTo } from '../names/obstacles';
import { referencesOf } from '../names/renaming';
import { sitesOf } from '../names/all-sites';
import type { Group, Site } from '../names/sites';
import { hasBothNames } from './renamed-names';

/** The statement that does nothing but stub what a word names: `spyOn(a, 'b')`, `a.b.mockReturnValue(1)`, `a.b = fn()`. */
function stubbingStatement(model: Model, word: ts.Node): ts.Statement | undefined {
  const { tracer } = model;
  let node = outermost(isAccess(word.parent) && word.parent.expression !== word ? word.parent : word);
  const write = assignmentTo(node);
  let stubs = write !== undefined && isInert(model, write.right);
  if (write) node = write;
  while (!write) {
    const taker = callTaking(node);
    const link = accessOn(node);
    const call = taker ?? (link && (callOf(link) ?? callOf(accessOn(link) ?? link)));
    if (!call) break;
    if (!ts.isCallExpression(call)) return undefined;
    const spied = tracer.valuesOf(call).some((value) => value.kind === 'mock' && value.stubs && value.node === call);
    const isWrapper = taker && tracer.meaningOf(call)?.does === 'pass-through';
    const given = call.arguments.slice(spied ? 2 : isWrapper ? 1 : 0);
    if (!(taker ? spied || isWrapper : mockMethodCall(tracer, call)) || !given.every((each) => isInert(model, each)))
      return undefined;
    stubs ||= !isWrapper;
    node = outermost(call);
  }
  return stubs && ts.isExpressionStatement(node.parent) && 'statements' in node.parent.parent ? node.parent : undefined;
}

/** Where production code that the test loads still reaches for the name, past the types. */
function stillReached(model: Model, name: string): ts.Node | undefined {
  const { checker, project, file } = model;
  return projectIndex(project)
    .referencesTo(name)
    .filter(({ node }) => !isSuiteName(file.fileName) || model.shared(filesLoadedBy).has(node.getSourceFile()))
    .find(
      (each) =>
        isUntyped(checker, each) ||
        !memberOf(checker, checker.getTypeAtLocation(each.receiver).getNonNullableType(), name),
    )?.node;
}

/** An import goes with its last name, as the compiler would drop it. */
function importToRemove(specifier: ts.ImportSpecifier): ts.Node {
  const clause = specifier.parent.parent;
  const isLast = specifier.parent.elements.length === 1 && !clause.name;
  return isLast && !(clause.flags & ts.NodeFlags.JavaScriptFile) ? clause.parent : specifier;
}

/** The edits that remove a group's stubs, or why they stay. */
function removeGroup(bench: Bench, group: Group, name: string): Mend['edits'] | string {
  const originals = group.sites.flatMap((site) => [...site.originals]);
  const removals = new Map<ts.Node, TextEdit[] | string>();
  const words: ts.Node[] = [];
  for (const { word, member, isExpected } of group.sites) {
    const model = bench.modelOf(word.getSourceFile());
    const { parent } = word;
    if (isExpected) return `${describePlace(model, word)} expects it, and an expected value is never changed`;
    if (member) {
      const [removal = []] = removalsOf(model, [{ member, originals }], () => stillReached(model, name)).values();
      removals.set(member.node, removal);
    } else if (ts.isTypeElement(parent)) removals.set(parent, removalOf(parent));
    else if (ts.isImportSpecifier(parent)) {
      removals.set(importToRemove(parent), removalOf(importToRemove(parent)));
      words.push(...referencesOf(bench.checker, parent.name));
    } else words.push(word);
  }
  const statements = new Map(words.map((word) => [word, stubbingStatement(bench.modelOf(word.getSourceFile()), word)]));
  const going = [...removals.keys(), ...[...statements.values()].filter((each) => each !== undefined)];
  for (const [word, statement] of statements) {
    const model = bench.modelOf(word.getSourceFile());
    if (going.some((node) => node !== statement && contains(node, word))) continue;
    if (!statement) return `${describePlace(model, word)} uses it or asserts on it`;
    const reader = assignmentTo(word.parent) && stillReached(model, name);
    if (reader) return `${describePlace(model, reader)} names it`;
    // What the statement stubs is its to name. Only the values that it gives may hold on to something.
    const given = valuesGiven(word, statement);
    removals.set(statement, given.map((each) => whatItHolds(model, each, going)).find(Boolean) ?? removalOf(statement));
  }
  const reason = [...removals.values()].find((each) => typeof each === 'string');
  return (
    reason ??
    [...removals].flatMap(([node, edits]) => (edits as TextEdit[]).map((edit) => [node.getSourceFile(), edit] as const))
  );
}

function valuesGiven(word: ts.Node, statement: ts.Node): ts.Node[] {
  const given: ts.Node[] = [];
  for (let node = word.parent; node !== statement; node = node.parent) {
    const parts = ts.isCallExpression(node) ? node.arguments : ts.isBinaryExpression(node) ? [node.right] : [];
    given.push(...parts.filter(({ pos }) => pos >= word.end));
  }
  return given;
}

/** Removes the stubs of members, fields and exports that are gone, where no test can tell. */
export function* followRemovals(bench: Bench): Generator<Mend | ToDo> {
  const { removals, renames } = bench.change;
  for (const name of new Set([...removals.keys(), ...renames.keys()])) {
    const sites = sitesOf(bench, name);
    const groups = sites.groups().filter((group) => group.isRemoved || (!group.isKept && hasBothNames(group)));
    const expected = groups.flatMap((group) => group.sites.filter(({ isExpected }: Site) => isExpected));
    for (const group of groups) {
      const { head: at, fates, newNames } = group;
      const fact =
        newNames.length > 0
          ? `\`${name}\` is now ${listOf(newNames, 'or')}, which this has too`
          : `\`${name}\` is gone`;
      const rivals = [...new Set(fates.flatMap((fate) => (fate.is === 'removed' ? fate.rivals : [])))];
      const doubt = rivals.includes(name)
        ? 'another class or type has gained it, so its stub may belong there'
        : rivals.length > 0 && `the diff does not show whether it became ${listOf(rivals, 'or')}`;
      const edits =
        doubt || obstacleTo(bench, group, name, [...sites.unplaced(), ...expected]) || removeGroup(bench, group, name);
      if (typeof edits === 'string') yield { at, reason: `${fact}. It stays here, since ${edits}.` };
      else yield { at, deed: `removed the dead stub \`${name}\``, edits };
    }
  }
}
