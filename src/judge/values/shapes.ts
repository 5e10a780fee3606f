import ts from '#typescript';
import { shapeOfType, type Shape } from '../../compare/values';
import type { Model } from '../../link/model';
import type { Matcher, Value } from '../../trace/values';

/** Undefined stands for a shape that is not known. */
export function shapesOf({ checker, tracer }: Model, value: Value): (Shape | undefined)[] {
  switch (value.kind) {
    case 'primitive':
      return [
        value.type === 'null' || value.type === 'undefined'
          ? { is: value.type }
          : { is: value.type, value: value.value },
      ];
    case 'object': {
      const { members, complete } = tracer.members.of(value);
      return [{ is: 'object', keys: complete ? members.map(({ name }) => name) : undefined }];
    }
    case 'array':
    case 'promise':
      return [{ is: value.kind }];
    case 'function':
      return [{ is: 'function' }];
    case 'mock':
      return [value.stubs ? undefined : { is: 'function' }];
    case 'real':
      if (value.claimed) return [];
      return value.types().length > 0 ? value.types().map((type) => shapeOfType(checker, type)) : [undefined];
    default:
      return [undefined];
  }
}

/** What an argument must be to satisfy a matcher for some of its members or elements. */
export function shapesWantedBy(model: Model, { keys, elements }: Matcher): (Shape | undefined)[] {
  const { tracer, links } = model;
  const sample = keys ?? elements;
  if (!sample) return [undefined];
  return tracer.valuesOf(sample).flatMap((value) => {
    if (value.kind === 'real' && value.claimed) return [];
    // A matcher for no elements takes anything.
    if (value.kind === 'array')
      return elements && !value.node.elements.every(ts.isSpreadElement) ? { is: 'array' as const } : undefined;
    // Sinon takes an object with a method for a matcher in its own right.
    if (!keys || value.kind !== 'object' || links.hasFunctions(value)) return undefined;
    const { members, complete } = tracer.members.of(value);
    // A string has a `length` to match, too.
    const mayBeText = members.every(({ name }) => name in String.prototype || /^\d+$/.test(name));
    return complete && !mayBeText ? shapesOf(model, value) : undefined;
  });
}
