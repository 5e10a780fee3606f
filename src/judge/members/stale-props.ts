import ts from '#typescript';
import { parameterType } from '../../compare/arity';
import { compareMember } from '../../compare/members';
import { alternatives, declarationsOf } from '../../compare/types';
import { reactOwnProps } from '../../libraries/react/components';
import type { Model } from '../../link/model';
import { projectIndex } from '../../program/project-index';
import { signaturesOfRole, type Role } from '../../recognise/roles';
import { accessOn, assignmentTo, nameNodeOf, walk, writtenName } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { realParameters, type FunctionNode } from '../../syntax/functions';
import { usesOf } from '../../trace/symbols';
import { verdict, type Verdict } from '../verdict';
import { isUndeclared, opennessOf } from './existence';

/** A prop that the double of a component reads, and that the component is never given. */
export interface StaleProp {
  at: ts.Node;
  name: string;
  role: Role;
  originals: readonly ts.Type[];
}

export function staleProps(model: Model): Verdict<StaleProp>[] {
  const { checker, project } = model;
  return [...model.links.roles.keys()].flatMap((value) => {
    if (value.kind !== 'function' || value.node.parameters.length === 0 || !model.owns(value.node)) return [];
    const roles = rendersElements(value.node) ? model.rolesOf(value) : [];
    const [role] = roles;
    // A render callback gets data, not props.
    if (!role || roles.some(({ via }) => via !== 'module' && via !== 'stub')) return [];
    const each = roles.map((other) => signaturesOfRole(checker, other));
    const props = each.flat().map((signature) => parameterType(checker, signature, 0));
    if (each.some(({ length }) => length === 0) || !props.every((type) => type !== undefined)) return [];
    const originals = props.flatMap(alternatives);
    const isOwn = (type: ts.Type): boolean =>
      declarationsOf(type).some((node) => project.sideOf(node.getSourceFile()) === 'production');
    return propsRead(model, value.node)
      .filter(({ name }) => isUndeclared(checker, originals, name))
      .map(({ at, name }) => {
        const grounds = {
          'library-typings': () => !originals.every(isOwn),
          ...opennessOf(project, originals, name),
          'unchecked-call': () => isPassedAllTheSame(model, role, name),
        };
        return verdict(at, `The component has no prop \`${name}\`.`, grounds, () => ({ at, name, role, originals }));
      });
  });
}

function rendersElements(node: FunctionNode): boolean {
  let found = false;
  if (node.getSourceFile().languageVariant === ts.LanguageVariant.JSX)
    walk(node, (inner) => !(found ||= ts.isJsxOpeningLikeElement(inner) || ts.isJsxFragment(inner)));
  return found;
}

/** The first read of each prop. */
function propsRead({ tracer }: Model, component: FunctionNode): { at: ts.Node; name: string }[] {
  const props = realParameters(component)[0]?.name;
  if (!props || ts.isArrayBindingPattern(props)) return [];
  const fromPattern = ({ elements }: ts.ObjectBindingPattern): [string | undefined, ts.Node][] =>
    elements
      .filter(({ dotDotDotToken }) => !dotDotDotToken)
      .map(({ propertyName, name }) => [tracer.members.nameOf(propertyName ?? name), propertyName ?? name]);
  const reads = ts.isObjectBindingPattern(props)
    ? fromPattern(props)
    : usesOf(tracer, props).flatMap((use): [string | undefined, ts.Node][] => {
        const { parent } = use;
        if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) return fromPattern(parent.name);
        const access = accessOn(use);
        return access && !assignmentTo(access) ? [[writtenName(access), nameNodeOf(access)]] : [];
      });
  const seen = new Set(reactOwnProps);
  return reads.flatMap(([name, at]) => (name !== undefined && !seen.has(name) && seen.add(name) ? { at, name } : []));
}

/** The compiler does not check JavaScript, a hyphenated attribute, or what a spread holds beyond the declared props. */
function isPassedAllTheSame({ project, checker, file }: Model, { label, type }: Role, name: string): boolean {
  const wordsOf = (text: string): ts.Node[] => [...projectIndex(project).mentionsOf(text), ...occurrences(file, text)];
  const isOriginal = ({ tagName }: ts.JsxOpeningLikeElement): boolean => checker.getTypeAtLocation(tagName) === type;
  if (wordsOf(name).some(({ parent }) => ts.isJsxAttribute(parent) && isOriginal(parent.parent.parent))) return true;
  const declared = declarationsOf(type).map((node) => ts.getNameOfDeclaration(node));
  const tags = [label, ...declared.flatMap((each) => (each && ts.isIdentifier(each) ? each.text : []))];
  return [...new Set(tags)].flatMap(wordsOf).some((word) => {
    const element = ts.isPropertyAccessExpression(word.parent) ? word.parent.parent : word.parent;
    if (!ts.isJsxOpeningLikeElement(element)) return false;
    return element.attributes.properties
      .filter(ts.isJsxSpreadAttribute)
      .flatMap(({ expression }) => alternatives(checker.getTypeAtLocation(expression)))
      .some((spread) => compareMember(checker, spread, name) !== 'cannot-fit');
  });
}
