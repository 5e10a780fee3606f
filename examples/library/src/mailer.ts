export class Transport {
  flush(): void {}
}

export const sender = (): string => 'desk@example.org';
export const send = (to: string): string => to;
export const sendAll = (all: string[]): string[] => all.map((to) => send(to));
