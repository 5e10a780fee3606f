import { KITCHEN, libraryCases } from './library-cases';

const files = { 'src/kitchen.ts': KITCHEN };
const header = `import { it, vi } from 'vitest'; import { cook, deliver, Pantry, portion, report } from '../src/kitchen';
import * as td from 'testdouble'; import { anything, deepEqual, instance, mock, verify, when } from 'ts-mockito';`;

libraryCases(
  'testdouble, ts-mockito and shoehorn',
  { header, files },
  {
    'td.object': `const p = td.object(['take', /*!*/'fetch']); td.when(p.take(1)).thenReturn({ grams: 1 });
      portion(p as any); portion(td.object<Pantry>()); portion(td.object<Pantry>('pantry'));`,
    'td.replace': `td.replace(/*!*/'../src/kitchens'); td.replace('../src/kitchen', { /*!*/boil: td.func() });
      td.replace(new Pantry(), /*!*/'fetch'); td.replace(new Pantry(), 'take', td.func());`,
    'td.when': `it('delivers', async () => { const p = td.instance(Pantry);
      td.when(p.order(td.matchers.isA(String))).thenResolve({ grams: /*!*/'1' } as any); await deliver(p); });`,
    'leading arguments': `const p: any = td.instance(Pantry); td.when(p.label('a'), { ignoreExtraArgs: true }).thenReturn(true);
      td.when(p.weigh('jam')).thenCallback(null, { grams: 1 }); td.when(p./*!*/label('a')).thenReturn(true); cook(p); report(p);`,
    'td.verify': `it('cooks', () => { const p: any = td.instance(Pantry); cook(p); td.verify(p.label('soup', /*!*/'2'), { times: 0 }); });`,
    "ts-mockito's when": `it('weighs', () => { const p = mock(Pantry);
      when(p.take(anything())).thenReturn({ grams: /*!*/'1' } as any); portion(instance(p)); });`,
    "ts-mockito's verify": `it('cooks', () => { const p = mock<Pantry>(); cook(instance(p));
      verify(p.store(deepEqual({ name: 'soup', grams: /*!*/'300' } as any))).never(); verify(p.label('soup', 2)).once(); });`,
    'a method that is gone': `const p = mock(Pantry); when((p as any)./*!*/fetch()).thenReturn(1);`,
    shoehorn: `import { fromAny, fromPartial } from '@total-typescript/shoehorn';
      fromAny<Pantry, unknown>({ /*!*/fetch: vi.fn() });
      it('weighs', () => { portion(fromPartial({ take: vi.fn(() => ({ grams: /*!*/'1' })) })); });`,
  },
);
