import { expect, it, vi } from 'vitest';
import { Student } from '../src/library';
import * as mailer from '../src/mailer';

const library = { checkOut: vi.fn<(isbn: string) => boolean>() };

it('writes to nobody without an address', () => {
  const send = vi.spyOn(mailer, 'send');
  mailer.sendAll([]);
  expect(send).not.toHaveBeenCalled();
});

it('lends the first copy', () => {
  library.checkOut.mockReturnValueOnce(true).mockReturnValueOnce(false);
  expect(new Student(library as any).borrow('1')).toBe(true);
});

it('has no second copy', () => {
  library.checkOut.mockReturnValueOnce(false);
  expect(new Student(library as any).borrow('1')).toBe(false);
});
