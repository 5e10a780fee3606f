import { Model } from '../../src/link/model';
import { projectOf } from '../../src/program/project';
import { typedFileOf } from '../../src/program/typed-file';
import { claimsOf } from '../../src/uses';

export function modelOf(root: string, fileName: string, text: string) {
  const options = { cwd: root, aliases: {} };
  const { program, sourceFile } = typedFileOf({ ...options, fileName, text, parserProgram: undefined });
  return new Model(projectOf(program, options), sourceFile);
}

/** For each test of a file, what the interpreter claims of the mock that is declared as `hit`. */
export function claimsOnHit(root: string, fileName: string, text: string) {
  return claimsOf(modelOf(root, fileName, text)).map(({ mocks }) => {
    const claims = mocks.filter(({ mock }) => mock.parent.name?.text === 'hit').map(({ calls }) => calls);
    return ['must', 'may', 'never'].find((calls) => claims.includes(calls)) ?? 'may';
  });
}

/** A package that the interpreter cannot see into. */
export const OUTSIDE = `
  exports.call = (callback, ...given) => callback(...given);
  exports.twice = (callback) => { callback(); callback(); };
  exports.set = (object, key, value) => { object[key] = value; };
  exports.setDeep = (object, first, second, value) => { object[first][second] = value; };
  exports.invoke = (object, key) => object[key]();
  exports.check = (holds) => { if (!holds) throw new Error('refused'); };
  exports.same = (value) => value;
  exports.keeper = () => { let kept; return { keep(value) { kept = value; }, run: () => kept(), flip() { kept.on = !kept.on; }, give: () => kept }; };
  exports.Base = class { constructor() { this.ready = true; } start() { this.step(); } };
`;
