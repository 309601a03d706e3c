import { InputError } from '../../core/messages';

type Tool = (input: unknown) => Promise<unknown>;

/** Each is loaded on first use. */
const TOOLS = new Map<string, () => Promise<Tool>>([]);

/** A calculation that is not a rule. Its input is checked here; its result is JSON. */
export async function runTool(name: string, input: unknown): Promise<unknown> {
  const load = TOOLS.get(name);
  if (!load) throw new InputError('tool', `"${name}" is not one of ${[...TOOLS.keys()].join(', ')}`);
  return (await load())(input);
}
