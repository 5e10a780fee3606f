import { beforeAll, describe, expect, it } from 'vitest';
import { recordCases } from './case-records';
import { applySuggestion, createProject } from './project';

const MARK = '/*!*/';

export interface Case {
  code: string;
  /** Part of each message, in order. */
  says?: string[];
  /** Part of the text that each suggestion leaves, in order over all reports. */
  suggests?: string[];
  /** The file's ending; `test.ts` by default. */
  ending?: string;
}

interface Setting {
  /** Put before every case. */
  header?: string;
  options?: object;
  files?: Record<string, string>;
  compilerOptions?: object;
}

/** Removes the marks, and says where each stood. */
export function readMarks(marked: string) {
  const pieces = marked.split(MARK);
  const places = pieces.slice(1).map((_, index) => {
    const lines = pieces
      .slice(0, index + 1)
      .join('')
      .split('\n');
    return `${lines.length}:${lines.at(-1)!.length + 1}`;
  });
  return { text: pieces.join(''), places };
}

/**
 * Lints each case as a file in `tests/` of one project, through real ESLint. A report must start at each mark, and
 * nowhere else. Every suggestion is applied, and must add no compiler error.
 */
export function ruleCases(rule: string, title: string, setting: Setting, cases: Record<string, string | Case>) {
  describe(`${rule}: ${title}`, () => {
    const project = createProject(setting.files, setting.compilerOptions);
    const all = Object.entries(cases).map(([name, given], index) => {
      const spec = typeof given === 'string' ? { code: given } : given;
      const file = `tests/case-${index}.${spec.ending ?? 'test.ts'}`;
      return {
        name,
        spec,
        file,
        ...readMarks(`${setting.header ?? ''}\n${spec.code}\n`),
        messages: [],
        addedErrors: [],
      };
    });
    const outputsOf = ({ text, messages }) =>
      messages.flatMap(({ suggestions = [] }) => suggestions.map((each) => applySuggestion(text, each)));

    beforeAll(async () => {
      project.write(Object.fromEntries(all.map(({ file, text }) => [file, text])));
      const eslint = project.eslint({ [rule]: setting.options ? ['error', setting.options] : 'error' });
      for (const each of all) each.messages = (await eslint.lintFiles(each.file))[0].messages;
      recordCases({ ...setting, rule, title, cases: all });

      const edited = all.flatMap((from) =>
        outputsOf(from).map((text, index) => ({ from, text, file: from.file.replace('case-', `edit-${index}-`) })),
      );
      if (edited.length === 0) return;
      project.write(Object.fromEntries(edited.map(({ file, text }) => [file, text])));
      const errors = project.typeErrors(edited.flatMap(({ from, file }) => [from.file, file]));
      edited.forEach(({ from, text }, index) => {
        const added = errors[2 * index + 1].filter((error) => !errors[2 * index].includes(error));
        if (added.length > 0) from.addedErrors.push({ text, added });
      });
    });

    it.for(all)('$name', (each) => {
      const { spec, messages, places, addedErrors } = each;
      const found = messages.map(({ line, column }) => `${line}:${column}`);
      expect(found, messages.map(({ message }) => message).join('\n')).toEqual(places);
      expect(messages.filter(({ ruleId, messageId }) => !ruleId || messageId === 'setup')).toEqual([]);
      expect(addedErrors).toEqual([]);
      if (spec.says)
        expect(messages.map(({ message }) => message)).toEqual(spec.says.map((part) => expect.stringContaining(part)));
      if (spec.suggests) expect(outputsOf(each)).toEqual(spec.suggests.map((part) => expect.stringContaining(part)));
    });
  });
}
