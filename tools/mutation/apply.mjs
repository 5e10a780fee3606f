import fs from 'node:fs';
import path from 'node:path';
import { groupBy } from '../tables.mjs';

function edited(text, edits) {
  let result = '';
  let done = 0;
  // An insertion goes before a replacement at the same place, and a removal swallows the edits inside it.
  const rank = ({ start, end }) => (start === end ? -Infinity : -end);
  for (const { start, end, text: replacement } of edits.toSorted((a, b) => a.start - b.start || rank(a) - rank(b))) {
    if (start < done) continue;
    result += text.slice(done, start) + replacement;
    done = end;
  }
  return result + text.slice(done);
}

/** Writes the mutations to the disk, and restores it once `observe` returns. */
export function withMutations(production, mutations, observe) {
  const editsByFile = groupBy(
    mutations.flatMap(({ edits }) => edits),
    ({ fileName }) => fileName,
  );
  const moves = mutations.flatMap(({ moved }) => moved ?? []);
  function writeAll(textOf) {
    for (const [fileName, edits] of editsByFile) {
      fs.writeFileSync(fileName, textOf(production.program.getSourceFile(fileName).text, edits));
      production.project.setText(fileName);
    }
  }

  writeAll(edited);
  for (const { from, to } of moves) {
    fs.mkdirSync(path.dirname(to), { recursive: true });
    fs.renameSync(from, to);
  }
  const observed = observe();
  for (const { from, to } of moves) fs.renameSync(to, from);
  writeAll((original) => original);
  return observed;
}
