export class Transport {
  flush(): void {}
}

export const sender = (): string => 'desk@example.org';
export const send = (to: string): string => to;
