import path from 'node:path';
import { Linter } from 'eslint';
import { Linter as Linter9 } from 'eslint9';
import { describe, expect, it } from 'vitest';
import { REPOSITORY } from '../program/scratch-project';
import { bundle } from '../support/command-project';

const { lightParser, ownParser } = bundle.loadInternals();

/** Like the plugin's rules, it reports by place and reads no ESTree. */
const marks = {
  create: ({ sourceCode, report }) => ({
    'Program:exit'() {
      for (const { index } of sourceCode.text.matchAll(/BAD/g))
        report({ loc: sourceCode.getLocFromIndex(index), message: 'Bad.' });
    },
  }),
};

function lint(parser: object, text: string, name = 'a.ts', Host = Linter) {
  const config = { files: ['**/*.?(m)[jt]s?(x)'], languageOptions: { parser }, rules: { 'test/marks': 2 } };
  const linter = new Host();
  const messages = linter.verify(text, [{ plugins: { test: { rules: { marks } } } }, config], name);
  return { messages, suppressed: linter.getSuppressedMessages() };
}

const isLight = (text: string, filePath = 'a.ts') =>
  lightParser.parseForESLint(text, { filePath, sourceType: 'module' }).ast.tokens.length === 0;

describe('comments count as with the full parser', () => {
  const OFF = '/* eslint-disable */';
  it.for([
    ['a.ts', `BAD;\n${OFF} BAD; /* eslint-enable */ BAD;`],
    ['a.ts', 'BAD; // eslint-disable-line test/marks -- why\r\nBAD;\u2028//eslint-disable-next-line\nBAD;\nBAD;'],
    ['a.ts', '/*\n eslint-disable-next-line\n test/marks */\nBAD;\nBAD; // eslint-disable-line'],
    ['a.ts', '/* eslint test/marks: warn */ /* global a, b: wrong */ /* exported c */ BAD;'],
    ['a.ts', `f(a, ${OFF}); BAD;`],
    ['a.ts', `if (a) {} ${OFF} else {} BAD;`],
    ['a.ts', `const a = { ${OFF} }; BAD;`],
    ['a.ts', `a = \`\${b ${OFF}}\`; BAD;`],
    ['a.ts', `a = /'/ ${OFF}; BAD;`],
    ['a.ts', `a = ['${OFF}', \`${OFF}\${b}${OFF}\${c}${OFF}\`, /[${OFF}]/]; BAD;`],
    ['a.ts', `// ${OFF}\n/* // eslint-disable-line */ BAD; /** eslint-disable */ BAD; /// eslint-disable-line`],
    ['a.ts', `\uFEFF#!/usr/bin/env node ${OFF}\nBAD; // eslint-disable-line\nBAD;`],
    ['a.tsx', `<a b="${OFF}">${OFF} // eslint-disable-line BAD\n</a>; BAD;`],
    ['a.js', `/** @type {A} */ const a = <a>{${OFF}}BAD</a>;`],
  ])('%s: %s', ([name, text]) => {
    expect(isLight(text.replace(/^\uFEFF#!/, '//'), name)).toBe(true);
    expect(lint(lightParser, text, name)).toEqual(lint(ownParser, text, name));
    expect(lint(lightParser, text, name, Linter9)).toEqual(lint(ownParser, text, name, Linter9));
  });
});

it.for([
  ...['const = ;', 'const a = await;', 'const;', 'throw\n1;', 'a++ = 1, 1++;', 'import a from b;', 'f<>();'],
  ...['function f<>() {}', 'class A { abstract a() {} }', 'class A { public public a; }', 'class A extends B, C {}'],
  ...['a = { b = 1 };', 'a = { b?: 1 };', '({ a() {} } = b);', '[1] = a;', 'for ({ a: 1 } of b);'],
  'switch (a) { default: default: }',
])('a syntax error is the full parser’s: %s', (text) => {
  const expected = lint(ownParser, text);
  expect(expected.messages).toMatchObject([{ fatal: true }]);
  expect(lint(lightParser, text)).toEqual(expected);
});

it('accepts what only looks doubtful', () => {
  expect(lint(lightParser, '({ a = 1 } = b); BAD;').messages).toMatchObject([{ message: 'Bad.' }]);
});

it('leaves a file to the full parser if the config asks that for a program', () => {
  const options = { filePath: path.join(REPOSITORY, 'a.ts'), tsconfigRootDir: REPOSITORY, project: 'lost.json' };
  expect(() => lightParser.parseForESLint('', options)).toThrow('lost.json');
});
