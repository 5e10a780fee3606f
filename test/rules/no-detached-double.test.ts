import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

ruleCases(
  'no-detached-double',
  'defaults',
  { header: VITEST },
  {
    'a bare mock': {
      code: `const onReady = vi.fn().mockReturnValue(1); onReady.mockClear(); expect(/*!*/onReady).not.toHaveBeenCalled();`,
      says: ['`onReady` never leaves the test'],
    },
    'each way to say it': `const f = vi.fn();
    expect(/*!*/f).toHaveBeenCalledTimes(0); expect(/*!*/f).not.toHaveBeenCalledWith(1); expect(/*!*/f.mock.calls).toHaveLength(0);`,
    'an object filled in a hook': `let w: any; beforeEach(() => { w = { inner: { close: vi.fn() } }; }); it('x', () => { expect(/*!*/w.inner.close).not.toBeCalled(); });`,
    'only its sibling is handed over': `const w = { a: vi.fn(), b: vi.fn() }; keep(w.a); expect(w.a).not.toBeCalled(); expect(/*!*/w.b).not.toBeCalled();`,
    'other frameworks': `import sinon from 'sinon'; import assert from 'node:assert'; import { mock } from 'node:test';
    const s = sinon.stub(); sinon.assert.notCalled(/*!*/s); expect(/*!*/s.called).toBe(false);
    const m = mock.fn(); assert.strictEqual(/*!*/m.mock.callCount(), 0);
    const o = jasmine.createSpyObj('W', ['close']); expect(/*!*/o.close).not.toHaveBeenCalled();`,
    'handed over': `const a = vi.fn(), b = vi.fn(), c = vi.fn(), d = vi.fn(); const w = { c };
    keep(a); keep(() => b()); keep({ ...w }); (globalThis as any).d = d;
    for (const each of [a]) expect(each).not.toBeCalled();
    expect(b).not.toBeCalled(); expect(c).not.toBeCalled(); expect(d).not.toBeCalled();`,
    'a spy on a real object': `const spy = vi.spyOn(Warehouse.prototype, 'close'); expect(spy).not.toHaveBeenCalled();`,
    'hoisted and exported mocks': `const { h } = vi.hoisted(() => ({ h: vi.fn() })); vi.mock('../src/checkout', () => ({ pay: h }));
    export const e = vi.fn(); expect(h).not.toBeCalled(); expect(e).not.toBeCalled();`,
    "another mock's result": `const close = vi.fn(); vi.mocked(Warehouse.connect).mockReturnValue({ close } as any); expect(close).not.toBeCalled();`,
    'a positive assertion can fail': `const f = vi.fn(); expect(f).toHaveBeenCalled();`,
  },
);
