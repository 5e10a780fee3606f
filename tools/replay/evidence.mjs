import { wordPattern } from './syntax.mjs';
import { diffOf, git } from './history.mjs';

const WIDEST_LINE = 130;

function hunksOf(diff) {
  return diff.split(/^diff --git /m).flatMap((part) => {
    const [head, ...hunks] = part.split(/^(?=@@ )/m);
    const file = /^rename from (.+)\nrename to (.+)/m.exec(head)?.slice(1).join(' => ') ?? / b\/(.+)/.exec(head)?.[1];
    return hunks.map((text) => ({ file, text }));
  });
}

function printed(hunks, most) {
  const lines = hunks.flatMap(({ file, text }, at) => [
    ...(file === hunks[at - 1]?.file ? [] : [`# ${file}`]),
    ...text
      .split('\n')
      .flatMap((line) => (line.slice(1).trim() ? line[0] + line.slice(1).trim().slice(0, WIDEST_LINE) : [])),
  ]);
  return [...lines.slice(0, most), ...(lines.length > most ? [`(${lines.length - most} more lines)`] : [])].join('\n');
}

/** For a judge: the hunks that change the test's doubles, then those of production code that share a name with them. */
export function evidenceFor(top, { commit, change, production, removed, added, shared }, most) {
  function changesDouble({ text }) {
    const [, oldFirst, oldCount, newFirst, newCount] = text.match(/^@@ -(\d+),?(\d*) \+(\d+),?(\d*)/).map(Number);
    const holds = (lines, first, count) => lines.some((line) => first <= line && line <= first + count);
    return holds(removed, oldFirst, oldCount) || holds(added, newFirst, newCount);
  }
  const patterns = shared.map(wordPattern);
  function sharedIn({ text }) {
    const changed = text.split('\n').filter((line) => /^[+-]/.test(line));
    return patterns.filter((pattern) => changed.some((line) => pattern.test(line))).length;
  }
  const related = hunksOf(diffOf(top, commit, production, 2)).filter(sharedIn);
  return [
    git(top, ['log', '-1', '--format=%s', commit]).trim(),
    printed(hunksOf(diffOf(top, commit, [change], 3)).filter(changesDouble), most),
    printed(
      related.sort((a, b) => sharedIn(b) - sharedIn(a)),
      most,
    ),
  ].join('\n');
}
