import { KITCHEN, libraryCases } from './library-cases';

const files = {
  'src/kitchen.ts': KITCHEN,
  'src/parts.tsx': `import { memo } from 'react';
    export const Tag = memo(({ text }: { text: string }) => <b>{text}</b>);
    export function Dial({ level }: { level: number }) { return <i>{level}</i>; }`,
  'src/board.tsx': `import { Dial, Tag } from './parts'; const extra = { level: 1, unit: 'C' };
    export const Panel = () => <p><Tag text="a" data-id="b" /><Dial {...extra} /></p>;`,
  'src/gauge.ts': `import { signal } from '@angular/core';
    export class Gauge { level = signal(1); reset() {} }
    export const show = (gauge: Gauge) => gauge.level().toFixed(0);`,
};
const header = `import { of } from 'rxjs'; import sinon from 'sinon'; import { it, vi } from 'vitest';
import { show } from '../src/gauge'; import { Pantry, report } from '../src/kitchen'; import { Panel } from '../src/board';`;

libraryCases(
  'props, wrappers and callbacks',
  { header, files, ending: 'tsx' },
  {
    'a prop that is gone': `vi.mock('../src/parts', () => ({ Tag: ({ /*!*/label }: any) => <b>{label}</b>,
    Dial: (props: any) => <i>{props./*!*/value}{props.value}{props.level}</i> }));`,
    'a prop that is passed all the same': `vi.mock('../src/parts', () => ({ Tag: (props: any) => <b id={props['data-id']} />,
    Dial: ({ unit, ...rest }: any) => <i {...rest}>{unit}</i> }));`,
    'a stream for a signal': `it('shows', () => { show({ level: /*!*/of(1) } as any); }); it('shows too', () => { show({ level: () => 1 } as any); });`,
    'a callback that never arrives': `it('reports', () => { const p = new Pantry(); sinon.stub(p, 'weigh').callsArg(/*!*/2); report(p); });`,
  },
);
