const SUITE = /[._-](?:tests?|specs?)\.\w+$/;
const HELPER =
  /\.(?:mocks?|stubs?|fixtures?)\.\w+$|(?:^|\/)(?:tests?|mocks?|test[-_]?(?:utils?|helpers?|setup))\.\w+$/i;
const FOLDER = /(?:^|\/)(?:__\w+__|tests?|specs?|testing|mocks|e2e|test[-_]?(?:utils?|helpers?))\//i;

/** Whether a path from the checkout is a test or a test's helper. Not the plugin's own list, which is on trial. */
export const isTestCode = (file) => SUITE.test(file) || HELPER.test(file) || FOLDER.test(file);

export const isSuite = (file) => SUITE.test(file);
