const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(\\[^]|[^'\\])*'|"(\\[^]|[^"\\])*"/y;
const REGULAR_EXPRESSION = /\/(\\.|\[(\\.|[^\]\\\n])*\]|[^/\\\n[])+\//y;
const TEMPLATE_TEXT = /[`}](\\[^]|\$(?!{)|[^`\\$])*(`|\${)/y;
const WORD_OR_MARK = /[\w$]+|\.\.\.|=>|[^]/y;

interface Token {
  text: string;
  /** How many brackets are open around it. */
  depth: number;
}

/** Splits source into words and marks, with no comments and with each literal as a single token. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const open: string[] = [];
  for (let at = 0; at < source.length;) {
    const read = (pattern: RegExp): string | undefined => ((pattern.lastIndex = at), pattern.exec(source)?.[0]);
    const inTemplate = source[at] === '`' || (source[at] === '}' && open.at(-1) === '${');
    const expectsValue = /[-+*%(,=:[!&|?{;<>]$|^return$/.test(tokens.at(-1)?.text ?? '');
    const text =
      (inTemplate && read(TEMPLATE_TEXT)) ||
      read(COMMENT_OR_STRING) ||
      (expectsValue && read(REGULAR_EXPRESSION)) ||
      read(WORD_OR_MARK)!;
    at += text.length;
    if (/^(\s|\/[/*])/.test(text)) continue;
    if (/^[)\]}]/.test(text)) open.pop();
    tokens.push({ text, depth: open.length });
    if (/^[([{]$/.test(text)) open.push(text);
    else if (inTemplate && text.endsWith('${')) open.push('${');
  }
  return tokens;
}
