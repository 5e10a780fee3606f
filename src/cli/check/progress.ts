const CLEAR_LINE = '\r\u001B[K';

/** One line on a terminal that counts the files, and is gone at the end. Nothing in a pipe or a log. */
export class Progress {
  private started = 0;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'>,
    private readonly total: number,
    private readonly label = 'Checking',
  ) {}

  advance(): void {
    this.started += 1;
    this.show(`${this.label} ${this.started} of ${this.total}…`);
  }

  end(): void {
    this.show('');
  }

  private show(text: string): void {
    if (this.stream.isTTY && process.env.TERM !== 'dumb') this.stream.write(CLEAR_LINE + text);
  }
}
