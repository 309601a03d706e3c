import { print, printable } from './output';

const BLOCK = 5000;

/** Prints aligned columns a block of lines at a time, so that a table of any length needs little memory. */
export class TextTable {
  private readonly widths: number[] = [];
  private lines: string[][] = [];

  /** The columns are set flush right, but for those listed. */
  constructor(private readonly flushLeft: number[] = []) {}

  /** A remark follows the cells, and takes no part in their alignment. */
  async add(cells: string[], remark = ''): Promise<void> {
    cells.forEach((cell, column) => (this.widths[column] = Math.max(this.widths[column] ?? 0, cell.length)));
    this.lines.push([...cells, remark]);
    if (this.lines.length >= BLOCK) await this.flush();
  }

  async flush(): Promise<void> {
    const pad = (cell: string, column: number, { length }: string[]): string => {
      if (column === length - 1) return cell;
      return this.flushLeft.includes(column) ? cell.padEnd(this.widths[column]) : cell.padStart(this.widths[column]);
    };
    const text = this.lines.map((cells) => `${cells.map(pad).join('  ').replaceAll('\n', ' ').trimEnd()}\n`).join('');
    this.lines = [];
    await print(printable(text));
  }
}
