import type { Notice } from '../../core/messages';
import type { FileContent } from '../../shared/host';
import { decodeText } from './decode';
import { parseJson } from './json';
import { checkFileSize, FileFault, inFile, loadFile } from './source';

export interface LoadedExperiment {
  /** Not yet validated. */
  experiment: unknown;
  notices: Notice[];
}

/** Decodes and parses an experiment. It reads no path that the experiment names. */
export function parseExperimentFile({ name, bytes }: FileContent): Promise<LoadedExperiment> {
  return inFile(name, async () => {
    checkFileSize(bytes.length);
    const { text, notices } = await decodeText(bytes);
    if (text.trim() === '') throw new FileFault('the file is empty.');
    return { experiment: parseJson(text), notices };
  });
}

export async function loadExperimentFile(path: string): Promise<LoadedExperiment> {
  return parseExperimentFile(await loadFile(path));
}
