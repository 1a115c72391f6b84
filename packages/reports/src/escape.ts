// Users' text stays text, even when a file is printed to a terminal.

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it is there to find
const CONTROLS = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

/** Writes each character that a terminal would act on as its escape. Tabs and new lines stay. */
export const withoutControls = (text: string): string =>
  text.replace(CONTROLS, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Users' text on one line, with nothing left in it that a terminal would act on. */
export const plain = (text: string): string => withoutControls(text.replace(/[\t\r\n]+/g, " "));

/** JSON as it is printed and saved. */
export const jsonText = (value: unknown): string => `${withoutControls(JSON.stringify(value, null, 2))}\n`;
