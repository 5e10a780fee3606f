import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const diary = {
  header: `${VITEST}\nimport * as diary from '../src/diary';`,
  files: {
    'src/diary.ts': `export enum Sky { Clear = 'c', Hazy = 'h', Grey = 'g', Wet = 'w', HeavyStorm = 's' }
      export interface Diary {
        last(): 'mon' | 'tue' | 'wed' | 'thu' | 'alarm_fired';
        pace(): 'daily' | 'weekly' | 'monthly' | 'never';
        sky(): Sky;
        isLocked(): boolean;
        mood: 'good' | 'bad';
      }
      export const hasFired = (diary: Diary) => diary.last() === 'alarm_fired';
      export const isEarly = (diary: Diary) => diary.last() === 'mon' || diary.last() === 'tue' || diary.last() === 'wed';
      export const isDaily = (diary: Diary) => diary.pace() === 'daily';
      export const shout = (diary: Diary) => diary.pace().toUpperCase();
      export const isStormy = (diary: Diary) => diary.sky() === Sky.HeavyStorm;
      export const isOpen = (diary: Diary) => !diary.isLocked();
      export const isGood = (diary: Diary) => diary.mood === 'good';`,
  },
};
const calling = (name: string, members: string) => `it('x', () => { diary.${name}({ ${members} } as any); });`;

ruleCases('no-return-mismatch', 'an impossible value that the code compares', diary, {
  'goes the way of most others in a wide choice': calling('hasFired', `last: () => 'any'`),
  'does so as a boolean too': calling('isStormy', 'sky: () => true'),
  'does not if it is like the one that is singled out': calling('hasFired', `last: () => /*!*/'fired'`),
  "does not if it is like that member's name": calling('isStormy', `sky: () => /*!*/'storm'`),
  'does not as an object, which has another shape': calling('isStormy', `sky: () => /*!*/({ kind: 's' })`),
  'does not where most are singled out': calling('isEarly', `last: () => /*!*/'any'`),
  'does not in a narrow choice': calling('isDaily', `pace: () => /*!*/'any'`),
});

ruleCases('no-return-mismatch', 'a mock in the place of a plain value', diary, {
  'is wrong where the code tests it': calling('isOpen', 'isLocked: () => /*!*/vi.fn()'),
  'is wrong where the code compares it': calling('isDaily', 'pace: () => /*!*/vi.fn()'),
  'is wrong where the code reads from it': calling('shout', 'pace: () => /*!*/vi.fn()'),
  'is wrong where it is meant to give the value': calling(
    'isDaily',
    `pace: () => /*!*/vi.fn().mockReturnValue('daily')`,
  ),
  'is wrong for a field that was a method': calling('isGood', 'mood: /*!*/vi.fn(), pace: vi.fn()'),
});

ruleCases(
  'no-return-mismatch',
  'an impossible value that makes no difference, with unread',
  { ...diary, options: { unread: true } },
  {
    'is reported in a wide choice': calling('hasFired', `last: () => /*!*/'any'`),
  },
);
