import { InputError } from '../../core/messages';
import type { ToolName, ToolResult } from '../../shared/chebyshev';

type Tool = (input: unknown) => Promise<ToolResult>;

/** Each is loaded on first use. */
const LOADERS: Record<ToolName, () => Promise<Tool>> = {
  'generalised-gauss': async () => (await import('./generalised-gauss')).generalisedGauss,
  hermite: async () => (await import('./hermite')).hermite,
  'total-positivity': async () => (await import('./total-positivity')).totalPositivity,
};

/** A calculation that is not a rule. Its input is checked here; its result is JSON. */
export async function runTool(name: string, input: unknown): Promise<ToolResult> {
  if (!Object.hasOwn(LOADERS, name)) {
    throw new InputError('tool', `"${name}" is not one of ${Object.keys(LOADERS).join(', ')}`);
  }
  return (await LOADERS[name as ToolName]())(input);
}
