import { libraryCases } from './library-cases';

const files = {
  'src/jobs.ts': `import { ListQueuesCommand, SQSClient } from '@aws-sdk/client-sqs';
  export async function queues(client = new SQSClient({})) {
    const { QueueUrls } = await client.send(new ListQueuesCommand({ MaxResults: 5 }));
    return QueueUrls!.map((url) => url.toUpperCase());
  }`,
};
const header = `import { ListQueuesCommand, PurgeQueueCommand, SQSClient } from '@aws-sdk/client-sqs';
import { mockClient } from 'aws-sdk-client-mock'; import { expect, it, vi } from 'vitest'; import { queues } from '../src/jobs';
const sqs = mockClient(SQSClient);`;
const lists = (setUp: string, then = '') => `it('lists', async () => { ${setUp}; await queues(); ${then} });`;

libraryCases(
  'aws-sdk-client-mock',
  { header, files },
  {
    'the nearest command decides': lists(
      `sqs.on(PurgeQueueCommand).resolves({}).on(ListQueuesCommand).resolves({ QueueUrls: /*!*/5 } as any)`,
    ),
    'a right answer': lists(`sqs.on(ListQueuesCommand).resolvesOnce({ QueueUrls: ['a'] }).rejects('down')`),
    'a function': lists(`sqs.on(ListQueuesCommand).callsFake(async () => ({ QueueUrls: [/*!*/1] }))`),
    'any command': lists(`sqs.on(ListQueuesCommand).resolvesOnce({}).onAnyCommand().resolves({ QueueUrls: 5 } as any)`),
    'an expected input': lists(
      'sqs.reset()',
      `expect(sqs).not.toHaveReceivedCommandWith(ListQueuesCommand, { MaxResults: /*!*/'5' });`,
    ),
    'a client stubbed by hand': `it('lists', () => queues({ send: vi.fn().mockResolvedValue({ QueueUrls: /*!*/5 }) } as any));`,
  },
);
