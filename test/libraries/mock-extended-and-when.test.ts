import { KITCHEN, libraryCases } from './library-cases';

const files = { 'src/kitchen.ts': KITCHEN };
const header = `import { it, vi } from 'vitest'; import { cook, Pantry, portion } from '../src/kitchen';`;

libraryCases(
  'jest-mock-extended, jest-when and vitest-when',
  { header, files },
  {
    'options before the members': `import { mockDeep } from 'jest-mock-extended';
      portion(mockDeep<Pantry>({ funcPropSupport: true }));
      portion(mockDeep<Pantry>({ fallbackMockImplementation: () => 1 }, { /*!*/fetch: vi.fn() } as any));`,
    'matchers and leading arguments': `import { anyString, Matcher, mock } from 'jest-mock-extended';
      const p = mock<Pantry>(); (p.label as any).calledWith(anyString()).mockReturnValue(true);
      p.label.calledWith('a', new Matcher((n) => n > 1, 'many')).mockReturnValue(true); cook(p);`,
    'function matchers': `import { when } from 'jest-when'; const p = { label: vi.fn() }; cook(p as any);
      const many = when((n: number) => n > 1); const all = when.allArgs(() => true);
      when(p.label).calledWith('a', many).mockReturnValue(true); when(p.label).calledWith(all).mockReturnValue(true);
      when(p.label)./*!*/calledWith('a').mockReturnValue(true);`,
    'a default result': `import { when } from 'jest-when';
      it('weighs', () => { const p = { take: vi.fn() }; when(p.take).defaultReturnValue({ grams: /*!*/'1' }); portion(p as any); });`,
    'ignoring extra arguments': `import { when } from 'vitest-when'; const p = { label: vi.fn() }; cook(p as any);
      when(p.label, { ignoreExtraArgs: true }).calledWith('a').thenReturn(true);
      when(p.label, { ignoreExtraArgs: false })./*!*/calledWith('a').thenReturn(true);`,
  },
);
