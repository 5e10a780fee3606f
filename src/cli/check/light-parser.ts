import type { AST, Linter } from 'eslint';
import { ownParser } from '../../hosts/compiler-users';
import { isCodeFile } from '../../program/file-paths';
import { directiveCommentsIn, locationOf } from './directive-comments';
import { parseIfSound } from './sound-syntax';

interface ParserOptions extends Linter.ParserOptions {
  readonly filePath: string;
}

/** With one of these the parser makes a program, and so has a say in which tsconfig the rules get. */
const PROGRAM_OPTIONS = ['project', 'projectService', 'programs'];

/**
 * The rules read TypeScript's tree, so all that ESLint needs of a sound file is the comments that disable them.
 * Any other file goes to the full parser, which words its errors.
 */
export const lightParser = {
  meta: { name: 'safe-doubles/light-parser' },
  parseForESLint(text: string, options: ParserOptions): ReturnType<typeof ownParser.parseForESLint> {
    const { filePath, sourceType } = options;
    const isPlain = isCodeFile(filePath) && !PROGRAM_OPTIONS.some((name) => options[name]);
    const file = isPlain && parseIfSound(filePath, text, sourceType === 'module');
    if (!file) return ownParser.parseForESLint(text, options);
    const ast: AST.Program = {
      type: 'Program',
      sourceType: sourceType === 'module' ? 'module' : 'script',
      body: [],
      tokens: [],
      comments: directiveCommentsIn(file),
      range: [0, text.length],
      loc: locationOf(file, 0, text.length),
    };
    return { ast };
  },
};
