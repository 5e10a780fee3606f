import { SetupError } from '../program/setup-error';

/** ESLint gives a `messageTemplate` to the errors that are its user's to mend. */
type KnownError = NodeJS.ErrnoException & { messageTemplate?: string };

/** A fault that the user can mend gets its message. Any other is a bug, and gets its stack. */
export function describeFailure(thrown: unknown, command: string): string {
  if (!(thrown instanceof Error)) return `safe-doubles failed unexpectedly: ${String(thrown)}`;
  const { code, syscall, messageTemplate, message, stack = '' } = thrown as KnownError;
  if (String(code).startsWith('ERR_PARSE_ARGS'))
    return `${message.split('. ')[0]}. See \`safe-doubles ${command} --help\`.`;
  if (thrown instanceof SetupError || syscall !== undefined || messageTemplate !== undefined) return message;
  // ESLint adds the file and the rule to the message, and the stack may have been written before that.
  const details = stack.includes(message) ? stack : `${message}\n${stack}`;
  return `safe-doubles failed unexpectedly. Please report this:\n${details}`;
}
