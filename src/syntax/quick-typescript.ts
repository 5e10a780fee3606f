// What `#typescript` loads. The compiler's exports are getters in a table of thousands, which V8 cannot inline, and a
// lint asks for them a hundred million times. These are the same exports, with the busy ones as plain values.
import ts from 'typescript';

const BUSY = /^(?:is[A-Z]|forEachChild$|findAncestor$)/;
const ENUM = /^(?:SyntaxKind|(?:Node|Symbol|Type|Object|Modifier)Flags)$/;

const busy = Object.create(ts) as object;
for (const name of Object.keys(ts)) {
  if (!BUSY.test(name) && !ENUM.test(name)) continue;
  const value = ts[name as keyof typeof ts] as object;
  Object.defineProperty(busy, name, { value: ENUM.test(name) ? (Object.create(value) as object) : value });
}

// V8 lays an object out for speed once it is a prototype.
export = Object.create(busy) as typeof ts;
