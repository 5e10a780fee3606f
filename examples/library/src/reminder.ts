import { send, sender } from './mailer';

const from = sender();

export const remind = (to: string): string => `${from} > ${send(to)}`;
