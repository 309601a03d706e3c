import { app, clipboard, dialog } from 'electron';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { z } from 'zod';
import type { FileContent } from '../../../shared/host';
import { writeFileAtomically } from '../../atomic-file';
import { fileSchema, type Handlers } from '../../handlers';
import type { Workbench } from '../../workbench';
import type { MainWindow } from './main-window';

/** What the page of the Electron host asks for beyond the workbench's API. */
interface DesktopApi {
  chooseProject(request: { purpose: 'new' | 'open' | 'save-as' }): string | undefined;
  saveFile(request: { file: FileContent }): boolean;
  saveFolder(request: { name: string; files: FileContent[] }): boolean;
  copyText(request: { text: string }): void;
}

const PROJECTS = [{ name: 'BQ Workbench projects', extensions: ['bqw'] }];
const SAVING: Electron.SaveDialogOptions['properties'] = ['createDirectory', 'showOverwriteConfirmation'];

const isPlainName = (name: string): boolean => /^(?!\.\.?$)[^/\\:\0]+$/.test(name);
const staysInside = ({ name }: FileContent): boolean => name.split('/').every(isPlainName);
const asFileName = (name: string): string => name.replace(/[/\\:*?"<>|\p{Cc}]|^\.+/gu, '-') || 'export';

function unusedPath(path: string): string {
  let candidate = path;
  for (let copy = 2; existsSync(candidate); copy++) candidate = `${path} ${copy}`;
  return candidate;
}

/** The page never names where a file is written: the user does, in a dialog. */
export function dialogHandlers(window: MainWindow): Handlers<DesktopApi> {
  // Electron's dialogs do not remember their folder.
  function lastFolder({ preferences }: Workbench): string {
    const folder = preferences.values['desktop.folder'];
    return typeof folder === 'string' && existsSync(folder) ? folder : app.getPath('documents');
  }

  async function askWhereToSave(
    workbench: Workbench,
    name: string,
    options: Electron.SaveDialogOptions,
  ): Promise<string | undefined> {
    const defaultPath = join(lastFolder(workbench), asFileName(name));
    const { canceled, filePath } = await dialog.showSaveDialog(window.show(), {
      ...options,
      defaultPath,
      properties: SAVING,
    });
    if (canceled) return undefined;
    workbench.preferences.set('desktop.folder', dirname(filePath));
    return filePath;
  }

  async function askWhatToOpen(workbench: Workbench, options: Electron.OpenDialogOptions): Promise<string | undefined> {
    const { canceled, filePaths } = await dialog.showOpenDialog(window.show(), {
      ...options,
      defaultPath: lastFolder(workbench),
    });
    if (canceled) return undefined;
    workbench.preferences.set('desktop.folder', dirname(filePaths[0]));
    return filePaths[0];
  }

  return {
    chooseProject: {
      request: z.strictObject({ purpose: z.enum(['new', 'open', 'save-as']) }),
      handle({ purpose }, workbench) {
        if (purpose === 'open') return askWhatToOpen(workbench, { filters: PROJECTS, properties: ['openFile'] });
        const [title, name] =
          purpose === 'new' ? ['New Project', 'Untitled.bqw'] : ['Save Project As', basename(workbench.project.path)];
        return askWhereToSave(workbench, name, { title, filters: PROJECTS });
      },
    },
    saveFile: {
      request: z.strictObject({ file: fileSchema }),
      async handle({ file: { name, bytes } }, workbench) {
        const extension = extname(name).slice(1);
        const filters = extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [];
        const path = await askWhereToSave(workbench, name, { filters });
        if (path) writeFileAtomically(path, bytes);
        return path !== undefined;
      },
    },
    saveFolder: {
      request: z.strictObject({
        name: z.string().max(1024),
        files: z.array(fileSchema.refine(staysInside, 'its name leads out of the folder.')),
      }),
      async handle({ name, files }, workbench) {
        const parent = await askWhatToOpen(workbench, {
          buttonLabel: 'Export Here',
          properties: ['openDirectory', 'createDirectory'],
        });
        if (!parent) return false;
        const folder = unusedPath(join(parent, asFileName(name)));
        for (const file of files) {
          const path = join(folder, file.name);
          await mkdir(dirname(path), { recursive: true });
          writeFileAtomically(path, file.bytes);
        }
        return true;
      },
    },
    copyText: { request: z.strictObject({ text: z.string() }), handle: ({ text }) => clipboard.writeText(text) },
  };
}
