import path from 'node:path';
import ts from 'typescript';
import { accessedName, descendants, moduleSpecifiersIn, placeOf } from './syntax.mjs';

// A refactoring is `{ edits, changed }`: the edits to production code, and the places of the names that it changes.
// It is undefined where production code alone cannot be changed, as when a library dictates a method's name.

export const RENAMED = 'Renamed';
const MOVED = 'moved';

const edit = (node, start, end, text) => ({ fileName: node.getSourceFile().fileName, start, end, text });

/** Such a member would still be there under its old name. */
function isInheritedFromLibrary(production, { name, parent: owner }) {
  const { checker } = production;
  const bases =
    owner.heritageClauses?.flatMap(({ types }) => types.map((base) => checker.getTypeAtLocation(base))) ?? [];
  const inherited = bases.flatMap((base) => checker.getPropertyOfType(base, name.text)?.declarations ?? []);
  return inherited.some((declaration) => !production.owns(declaration));
}

function referencesTo(production, declaration) {
  const { name } = declaration;
  if (!name || !ts.isIdentifier(name) || isInheritedFromLibrary(production, declaration)) return undefined;
  const { fileName } = name.getSourceFile();
  const preferences = { providePrefixAndSuffixTextForRename: true };
  const places = production.project.service.findRenameLocations(fileName, name.getStart(), false, false, preferences);
  return places?.every((place) => production.fileNames.has(place.fileName)) ? places : undefined;
}

const placesOf = (references) => new Set(references.map(({ fileName, textSpan }) => `${fileName}:${textSpan.start}`));

export function rename(production, declaration) {
  const references = referencesTo(production, declaration);
  // From a shorthand property, the compiler renames the variable and keeps the field.
  if (!references || ts.isShorthandPropertyAssignment(declaration)) return undefined;
  // A re-export would keep the old name alive for the tests that go through it.
  const isReExport = ({ suffixText }) => suffixText?.startsWith(' as ');
  if (references.some(isReExport)) return undefined;
  const edits = references.map(({ fileName, textSpan: { start, length }, prefixText = '', suffixText = '' }) => ({
    fileName,
    start,
    end: start + length,
    text: prefixText + declaration.name.text + RENAMED + suffixText,
  }));
  return { edits, changed: placesOf(references) };
}

function removalFrom(list, index) {
  return edit(list[index], index === 0 ? list.pos : list[index - 1].end, list.end, '');
}

/** The body may still use the parameter, so it becomes a variable. */
function asVariable({ body }, { name, type }) {
  if (!body) return [];
  const statement = `let ${name.getText()}: ${type?.getText() ?? 'any'} = undefined as any;`;
  const insert = (at, text) => edit(body, at, at, text);
  if (ts.isBlock(body)) return [insert(body.getStart() + 1, statement)];
  return [insert(body.getStart(), `{ ${statement} return `), insert(body.end, '; }')];
}

export function dropLastParameter(production, declaration) {
  const references = referencesTo(production, declaration);
  if (!references) return undefined;
  const [signature] = production.checker.getTypeAtLocation(declaration).getNonNullableType().getCallSignatures();
  const index = signature.declaration.parameters.length - 1;
  const places = placesOf(references);
  const files = [...new Set(references.map(({ fileName }) => production.program.getSourceFile(fileName)))];
  const isReference = (node) => node.text === declaration.name.text && places.has(placeOf(node));
  const edits = [];
  const changed = new Set();
  for (const name of files.flatMap((file) => descendants(file, isReference))) {
    const { parent } = name;
    const callee = accessedName(parent) === name ? parent : name;
    const declared = [parent, parent.initializer, parent.type].find((each) => each && ts.isFunctionLike(each));
    if (ts.isCallExpression(callee.parent) && callee.parent.expression === callee) {
      if (callee.parent.arguments.length > index) edits.push(removalFrom(callee.parent.arguments, index));
    } else if (parent.name === name && declared?.parameters.length > index) {
      const { parameters } = declared;
      const isBare = !declared.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
      if (parameters.length > index + 1 || ts.hasRestParameter(declared)) return undefined;
      edits.push(
        { ...removalFrom(parameters, index), text: isBare ? '()' : '' },
        ...asVariable(declared, parameters[index]),
      );
      changed.add(placeOf(name));
    }
  }
  return { edits, changed };
}

/** Moves a file into a new folder beside it. The edits are insertions, so those of several moves combine. */
export function move(production, file) {
  const { dir, base, name } = path.parse(file.fileName);
  const importers = production.files.filter((each) => production.importsOf(each).includes(file));
  const incoming = importers.flatMap(moduleSpecifiersIn).filter((each) => production.fileNamedBy(each) === file);
  if (name === 'index' || incoming.some(({ text }) => !path.basename(text).startsWith(name))) return undefined;
  const insert = (specifier, offset, text) => {
    const at = specifier.getStart() + 1 + offset;
    return edit(specifier, at, at, text);
  };
  const outgoing = moduleSpecifiersIn(file).filter(({ text }) => text.startsWith('.'));
  return {
    edits: [
      ...incoming.map((each) => insert(each, each.text.lastIndexOf('/') + 1, `${MOVED}/`)),
      ...outgoing.map((each) => insert(each, 0, '../')),
    ],
    changed: new Set([file.fileName]),
    moved: { from: file.fileName, to: path.join(dir, MOVED, base) },
  };
}
