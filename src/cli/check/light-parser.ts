import type { AST, Linter } from 'eslint';
import { ownParser } from '../../hosts/compiler-users';
import { isCodeFile } from '../../program/file-paths';
import type { Observer, ObserverServices } from '../../report/observer';
import { asEslintDirective, directiveCommentsIn, locationOf } from './directive-comments';
import { parseIfSound } from './sound-syntax';

interface ParserOptions extends Linter.ParserOptions {
  readonly filePath: string;
  /** Whether the settings come from an oxlint config. */
  readonly isUnderOxlint?: boolean;
}

/** With one of these the parser makes a program, and so has a say in which tsconfig the rules get. */
const PROGRAM_OPTIONS = ['project', 'projectService', 'programs'];

let services: ObserverServices = {};

/** Gives the rules an observer with each file that is parsed from now on. */
export function setObserver(observer: Observer | undefined): void {
  services = { safeDoublesObserver: observer };
}

/**
 * The rules read TypeScript's tree, so all that ESLint needs of a sound file is the comments that disable them.
 * Any other file goes to the full parser, which words its errors.
 */
export const lightParser = {
  meta: { name: 'safe-doubles/light-parser' },
  parseForESLint(text: string, options: ParserOptions): ReturnType<typeof ownParser.parseForESLint> {
    const { filePath, sourceType, isUnderOxlint = false } = options;
    const forEslint = (comments: AST.Program['comments']): AST.Program['comments'] =>
      comments.map((each) => asEslintDirective(each, isUnderOxlint));
    const isPlain = isCodeFile(filePath) && !PROGRAM_OPTIONS.some((name) => options[name]);
    const file = isPlain && parseIfSound(filePath, text, sourceType === 'module');
    if (!file) {
      const parsed = ownParser.parseForESLint(text, options);
      const full = parsed.ast as AST.Program;
      full.comments = forEslint(full.comments);
      return { ...parsed, services: { ...(parsed.services as object), ...services } };
    }
    const ast: AST.Program = {
      type: 'Program',
      sourceType: sourceType === 'module' ? 'module' : 'script',
      body: [],
      tokens: [],
      comments: forEslint(directiveCommentsIn(file)),
      range: [0, text.length],
      loc: locationOf(file, 0, text.length),
    };
    return { ast, services };
  },
};
