/** What a judge may say of an error and of a warning, and which of those a user wants to hear. */
export const VERDICTS = {
  error: { all: ['misleading', 'dead', 'noise', 'false'], wanted: ['misleading', 'dead'] },
  warning: { all: ['act', 'ignore'], wanted: ['act'] },
};

export const VERDICTS_EXPLAINED = `
An error is    misleading  the test passes or fails for the wrong reason
               dead        true, and its author would remove it
               noise       true, and its author would keep it
               false       not true
A warning is   act         its author would change the test
               ignore      its author would not
Misleading, dead and act are wanted.`;

export const groupOf = ({ repo, rule }) => `${repo} ${rule}`;
