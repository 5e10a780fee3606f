import type ts from 'typescript';
import type { Model } from '../../link/model';
import { usesAround } from '../../uses';
import type { Need } from '../../uses/ledger';

/** A mock that gives `undefined`, since nothing has stubbed it, to code that calls or reads through its result. */
export interface UntoldMock extends Pick<Need, 'at' | 'how' | 'swallowed'> {
  mock: ts.Node;
}

export function untoldMocks(model: Model): UntoldMock[] {
  if (!model.tracer.made('mock').some(({ node }) => model.owns(node)) && model.tracer.made('spy-object').length === 0)
    return [];
  return [...usesAround(model, model.file).untoldMocks].flatMap(([mock, need]) =>
    model.owns(mock) ? { mock, ...need } : [],
  );
}
