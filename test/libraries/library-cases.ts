import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { createProject } from '../support/project';
import { readMarks } from '../support/rule-cases';

const RULES = [
  'no-argument-mismatch',
  'no-arity-mismatch',
  'no-detached-double',
  'no-nonexistent-export',
  'no-nonexistent-member',
  'no-nonexistent-module',
  'no-return-mismatch',
];

interface Setting {
  header: string;
  files: Record<string, string>;
  ending?: string;
}

/** Lints each case against the real libraries' typings. A report must start at each mark, and nowhere else. */
export function libraryCases(title: string, { header, files, ending = 'ts' }: Setting, cases: Record<string, string>) {
  describe(title, () => {
    const all = Object.entries(cases).map(([name, code], index) => ({
      name,
      file: `tests/case-${index}.test.${ending}`,
      ...readMarks(`${header}\n${code}\n`),
      messages: [],
    }));
    const project = createProject(
      { ...files, ...Object.fromEntries(all.map(({ file, text }) => [file, text])) },
      { experimentalDecorators: true },
    );
    fs.symlinkSync(path.join(import.meta.dirname, 'node_modules'), path.join(project.root, 'node_modules'), 'junction');

    beforeAll(async () => {
      const eslint = project.eslint(Object.fromEntries(RULES.map((rule) => [rule, 'error'])));
      for (const each of all) each.messages = (await eslint.lintFiles(each.file))[0].messages;
    });

    it.for(all)('$name', ({ messages, places }) => {
      const found = messages.map(({ line, column }) => `${line}:${column}`);
      expect(found, messages.map(({ message }) => message).join('\n')).toEqual(places);
    });
  });
}

export const KITCHEN = `
export interface Dish { name: string; grams: number }
export class Pantry {
  take(shelf: number): Dish { return { name: 'jam', grams: shelf }; }
  store(dish: Dish): void {}
  storeAll(dishes: Dish[]): void {}
  label(name: string, copies: number): boolean { return copies > 0; }
  async order(name: string): Promise<Dish> { return { name, grams: 1 }; }
  weigh(name: string, done: (error: Error | null, dish: Dish) => void): void {}
}
export function cook(pantry: Pantry) {
  pantry.store({ name: 'soup', grams: 300 });
  pantry.storeAll([{ name: 'soup', grams: 300 }]);
  pantry.label('soup', 2);
}
export const portion = (pantry: Pantry) => pantry.take(1).grams.toFixed(0);
export const deliver = async (pantry: Pantry) => (await pantry.order('jam')).grams.toFixed(0);
export function report(pantry: Pantry) { pantry.weigh('jam', (error, dish) => dish.grams.toFixed(0)); }`;
