import { shapeOfType, type Shape } from '../../compare/values';
import type { Model } from '../../link/model';
import type { Value } from '../../trace/values';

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
