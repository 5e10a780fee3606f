import { expect, it, vi } from 'vitest';
import { remind } from '../src/reminder';

vi.mock('../src/Fines');
vi.mock('../src/library');
vi.mock('../src/mailer', () => ({
  sendMail: vi.fn(),
  Transport: vi.fn(() => ({ flush: vi.fn() })),
}));

it('reminds', () => {
  expect(remind('ann@example.org')).toContain('>');
});
