// A message that names an option is read by two audiences: `--max-premise 2` at the command line is `maxPremise: 2` in
// a program. So a message keeps its options as data, and is worded only when it is known who reads it.

export type Audience = 'command' | 'library';

type Phrase = (audience: Audience) => string;

/** The parts of a list follow each other with nothing between. */
export type Message = string | Phrase | readonly Message[];

/** A `placeholder`, such as `FILE`, stands for what the user is to fill in. */
type OptionValue = string | number | bigint | readonly string[] | { readonly placeholder: string };

export const SHORT_FLAGS: Readonly<Record<string, string | undefined>> = { define: 'D', include: 'I', output: 'o' };

export function worded(message: Message, audience: Audience): string {
  if (typeof message === 'string') return message;
  return typeof message === 'function' ? message(audience) : message.map((part) => worded(part, audience)).join('');
}

/** A template tag, for a sentence with options or other messages in it. */
export function phrase(texts: TemplateStringsArray, ...parts: readonly (Message | number)[]): Phrase {
  const wordedPart = (part: Message | number, audience: Audience): string =>
    typeof part === 'number' ? String(part) : worded(part, audience);
  return (audience) => texts.reduce((text, next, i) => text + wordedPart(parts[i - 1], audience) + next);
}

/** An option, by the library's name for it, and with a value if the message suggests one. */
export function option(name: string, value?: OptionValue): Phrase {
  return (audience) => (audience === 'command' ? asArguments(name, value) : asProperty(name, value));
}

/** `max-premise` for `maxPremise`. */
export function flagName(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function asArguments(name: string, value: OptionValue | undefined): string {
  const flag = SHORT_FLAGS[name] ? `-${SHORT_FLAGS[name]}` : `--${flagName(name)}`;
  if (value === undefined) return flag;
  if (typeof value === 'object' && 'placeholder' in value) return `${flag} ${value.placeholder}`;
  const words = [value].flat().map((word) => `${flag} ${shellWord(String(word))}`);
  return words.join(' ');
}

function asProperty(name: string, value: OptionValue | undefined): string {
  if (value === undefined || (typeof value === 'object' && 'placeholder' in value)) return `\`${name}\``;
  const literal = (item: string | number | bigint): string => (typeof item === 'string' ? `'${item}'` : String(item));
  return `\`${name}: ${typeof value === 'object' ? `[${value.map(literal).join(', ')}]` : literal(value)}\``;
}

/** A word as a POSIX shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w%+,./:@-][\w%+,./:=@-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
