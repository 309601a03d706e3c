export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;

export interface Option {
  help: string;
  /** The name of its value in the help, such as `N`; in brackets when it may be left out. A flag has none. */
  value?: string;
  /** May be given several times. */
  multiple?: true;
}

/** A value that was left out is the empty string. */
type OptionValues<Options> = {
  [Name in keyof Options]?: Options[Name] extends { value: string }
    ? Options[Name] extends { multiple: true }
      ? string[]
      : string
    : boolean;
};

/** The default export of `commands/NAME.ts`, which is loaded only when `bqw NAME` or the help is asked for. */
export interface Command<Options = Record<string, Option>> {
  summary: string;
  /** `FILE` is required, `[FILE]` optional, and `FILE...` one or more. */
  operands: string[];
  options: Options;
  /** Gives the exit status, 0 by default. An InputError becomes its message and status 2, any other error status 1. */
  run(operands: string[], options: OptionValues<Options>): Promise<number | void>;
}

export function defineCommand<const Options extends Record<string, Option>>(
  command: Command<Options>,
): Command<Options> {
  return command;
}
