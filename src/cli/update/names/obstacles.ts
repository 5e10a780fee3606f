import path from 'node:path';
import ts from '#typescript';
import { describePlace, modelsReaching } from '../../../judge/elsewhere';
import { snapshotIn } from '../../../judge/members/dead-stubs';
import type { Model } from '../../../link/model';
import { isSuiteName } from '../../../program/test-paths';
import { contains } from '../../../syntax/expressions';
import { indexOf } from '../../../syntax/file-index';
import { isData } from '../../../trace/values';
import type { Bench } from '../bench';
import type { Group, Site } from './sites';

function testAround({ tracer }: Model, node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (outer) => {
    const meaning = ts.isCallExpression(outer) ? tracer.meaningOf(outer) : undefined;
    return meaning?.does === 'define' && meaning.what !== 'hook';
  });
}

/** Whether code at one place can get hold of what is made at another. */
function mayMeet(bench: Bench, made: ts.Node, reader: ts.Node): boolean {
  const file = made.getSourceFile();
  if (reader.getSourceFile() !== file) return false;
  const [home, other] = [made, reader].map((node) => testAround(bench.modelOf(file), node));
  return !home || !other || contains(home, reader) || contains(other, made);
}

function isInSnapshot(file: ts.SourceFile, name: string): boolean {
  const stored = path.join(file.fileName, '../__snapshots__', `${path.basename(file.fileName)}.snap`);
  const texts = [ts.sys.readFile(stored) ?? '', ...indexOf(file).names.keys()];
  return texts.some((text) => text.includes(`"${name}":`) || text.includes(`\\"${name}\\":`));
}

/** Why a change to the keys in a group could make a test fail that passes now. */
export function obstacleTo(bench: Bench, group: Group, name: string, readers: readonly Site[]): string | undefined {
  const keys = group.sites.filter(({ member, isExpected }) => member && !isExpected);
  for (const { word, member } of keys) {
    const file = word.getSourceFile();
    const model = bench.modelOf(file);
    const users = isSuiteName(file.fileName) ? [] : [...modelsReaching(model, word)].map((each) => each.file);
    const reader = readers.find(
      (each) =>
        !group.sites.includes(each) && (users.includes(each.word.getSourceFile()) || mayMeet(bench, word, each.word)),
    );
    if (reader) return `${describePlace(model, reader.word)} may depend on its \`${name}\``;
    const snapshot = [file, ...users].filter((each) => snapshotIn(each) && isInSnapshot(each, name)).map(snapshotIn)[0];
    if (snapshot && member && isData(member.values()))
      return `a snapshot at ${describePlace(model, snapshot)} shows \`${name}\``;
  }
  return undefined;
}
