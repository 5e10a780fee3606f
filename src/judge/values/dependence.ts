import { unionConstituents } from 'ts-api-utils';
import ts from '#typescript';
import { memberOf, requiresMember } from '../../compare/members';
import { isSomewhatAlike } from '../../compare/nearest-names';
import { alternatives, awaitedTypeOf, isNullish } from '../../compare/types';
import { compareShape, isNamesake, primitiveKindOf, type Shape } from '../../compare/values';
import type { Slot } from '../../link/links';
import type { Model } from '../../link/model';
import { projectIndex } from '../../program/project-index';
import { targetsOf, type Role } from '../../recognise/roles';
import { realTypes } from '../../trace/values';
import { symbolOf } from '../../trace/symbols';
import { accessOn, hasCast, isAccess, unwrap } from '../../syntax/expressions';
import { once } from '../../syntax/memo';
import { isSuppressed } from '../../syntax/suppressions';
import type { Use } from '../../interpreter/ledger';
import { evidenceOn, surest } from '../evidence';
import type { Grounds } from '../verdict';
import { isUnawaited } from './unawaited';

/** The nodes that make a slot's values. A real value is known by the call or `new` that gives it. */
export function originsOf({ checker }: Model, { node, values }: Slot): ts.Node[] {
  const made = values.flatMap((value) => ('node' in value ? value.node : []));
  if (made.length > 0 || !ts.isExpression(node)) return made;
  const inner = unwrap(node);
  const declaration = ts.isIdentifier(inner) ? symbolOf(checker, inner)?.valueDeclaration : undefined;
  return [
    declaration && ts.isVariableDeclaration(declaration) && declaration.initializer
      ? unwrap(declaration.initializer)
      : inner,
  ];
}

/** Whether a use goes another way for the double's value than for any that the original can have. */
function depends(model: Model, use: Use, { values }: Slot, shape: Shape, role: Role): boolean {
  const { checker } = model;
  const { kind, detail, fails } = use;
  switch (kind) {
    case 'reads': {
      // `false?.url` is `undefined`, just as it is for the absent value that the type allows.
      const isFalsy = 'value' in shape && shape.value !== undefined && !shape.value;
      const mayBeAbsent = unionConstituents(awaitedTypeOf(checker, role.type) ?? role.type).some(isNullish);
      if (isFalsy && mayBeAbsent && isAccess(use.at) && use.at.questionDotToken) return false;
      // The code is ready for the member to be absent, and a blank value stands for one that has none.
      if (isFalsy && accessOn(use.at)?.questionDotToken) return false;
      const has = (type: ts.Type): boolean => memberOf(checker, type, String(detail)) !== undefined;
      // A real value may lack an optional member too.
      const alwaysHas = (type: ts.Type): boolean => requiresMember(checker, type, String(detail));
      const isIndex =
        /^\d+$/.test(String(detail)) && targetsOf(checker, role).some((type) => type.getNumberIndexType());
      const isReal = values.every((value) => value.kind === 'real');
      const findsBuiltIn = (type: ts.Type): boolean => {
        const member = memberOf(checker, type, String(detail));
        return member !== undefined && isNamesake(checker, shape, member);
      };
      const lacks =
        fails ||
        targetsOf(checker, role).some(findsBuiltIn) ||
        (isReal &&
          realTypes(values.filter((value) => value.kind === 'real' && !value.claimed)).every((type) => !has(type)));
      return lacks && (isIndex || [...alternatives(role.type), ...targetsOf(checker, role)].some(alwaysHas));
    }
    case 'compares': {
      const literal = { is: typeof detail as 'string' | 'number' | 'boolean', value: detail };
      return compareShape(checker, literal, role.type) !== 'cannot-fit';
    }
    case 'tests': {
      // A promise or a function is truthy whatever it gives.
      const mayBeFalsy = (type: ts.Type): boolean =>
        primitiveKindOf(type) === 'boolean' || (shape.is === 'promise' && isNullish(type));
      return (shape.is === 'promise' || shape.is === 'function') && unionConstituents(role.type).some(mayBeFalsy);
    }
    default:
      return fails;
  }
}

/** A type has a wide choice of values from this many on. */
const WIDE_CHOICE = 5;

/** The code singles out a few of many values. One that is like none of those goes the way of most real ones. */
function goesWithTheRest(uses: readonly Use[], shape: Shape, role: Role): boolean {
  if (
    !uses.every(({ kind }) => kind === 'compares') ||
    (shape.is !== 'string' && shape.is !== 'number' && shape.is !== 'boolean')
  )
    return false;
  const parts = alternatives(role.type);
  if (parts.some(({ flags }) => flags & (ts.TypeFlags.String | ts.TypeFlags.Number)))
    return shape.is !== 'boolean' && !uses.some(({ detail }) => String(detail) === String(shape.value));
  const choice = parts.filter((type) => type.isLiteral());
  const singledOut = choice.filter(({ value }) => uses.some(({ detail }) => detail === value));
  // An enum's member has a name beside its value.
  const spellings = singledOut.flatMap((type) => [String(type.value), type.getSymbol()?.name ?? []].flat());
  return (
    choice.length >= WIDE_CHOICE &&
    singledOut.length * 2 < choice.length &&
    shape.is !== 'number' &&
    !spellings.some((each) => isSomewhatAlike(String(shape.value), each))
  );
}

/** Whether production code forces such a value past this very type itself. */
function isMadeByProduction({ project, checker }: Model, { label, type }: Role, shape: Shape): boolean {
  return projectIndex(project)
    .mentionsOf(label)
    .some(({ parent }) => {
      if (!ts.isPropertyAssignment(parent) || !(hasCast(parent.initializer) || isSuppressed(parent))) return false;
      const own = checker.getTypeAtLocation(unwrap(parent.initializer));
      const wanted = checker.getContextualType(parent.initializer);
      const isOurs =
        !wanted ||
        wanted.flags & ts.TypeFlags.Any ||
        alternatives(wanted).some((each) => alternatives(type).includes(each));
      return Boolean(isOurs) && primitiveKindOf(own) === shape.is;
    });
}

/** The use that depends on a value of the wrong kind, and why there may be none. */
export function dependenceOn(
  model: Model,
  slot: Slot,
  shape: Shape,
  role: Role,
): { witness: () => Use | undefined; unawaited: () => Use | undefined; grounds: Grounds } {
  const evidence = once(() => evidenceOn(model, originsOf(model, slot)));
  const depending = once(() => evidence().uses.filter((use) => !use.guarded && depends(model, use, slot, shape, role)));
  const isUnused = (): boolean => evidence().uses.length === 0;
  const isLookedFor = ({ kind, detail }: Use): boolean =>
    kind !== 'reads' && detail !== undefined && 'value' in shape && detail === shape.value;
  const grounds: Grounds = {
    incomplete: () => isUnused() && !evidence().complete,
    unread: isUnused,
    copes: () => !isUnused() && (depending().length === 0 || evidence().uses.some(isLookedFor)),
    'production-has-it': () => isMadeByProduction(model, role, shape),
    'wide-choice': () => depending().length > 0 && goesWithTheRest(depending(), shape, role),
  };
  const unawaited = once(() => surest(evidence().uses.filter((use) => isUnawaited(model.checker, use, shape, role))));
  return { witness: () => surest(depending()), unawaited, grounds };
}
