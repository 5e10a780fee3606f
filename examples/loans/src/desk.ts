import type { Library } from './library';
import { send } from './mailer';

export function lend(library: Library, isbn?: string): void {
  if (!isbn) return;
  library.checkout(isbn);
  send(`You have borrowed ${isbn}`);
}
