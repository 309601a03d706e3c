import type { FileContent } from '../host';

export interface DataApi {
  /** Decodes and parses an experiment file. */
  readExperimentFile(request: { file: FileContent }): unknown;
}
