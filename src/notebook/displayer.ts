import { PercikError } from '../common/errors.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import type { Output } from './cells.ts';
import { display } from './display.ts';
import { isCutTable } from './outputs.ts';

type Emit = (output: Output, tableId?: number) => void;

/** Shows values under a cell, and holds the tables of which only the first rows are shown. */
export class Displayer {
  readonly #emit: Emit;
  readonly #cutTables = new Map<number, DataFrame>();
  #nextTableId = 0;

  constructor(emit: Emit) {
    this.#emit = emit;
  }

  async show(value: unknown): Promise<void> {
    const settled = await value;
    const output = await display(settled);
    if (!output) return;
    if (!(settled instanceof DataFrame) || !isCutTable(output)) return this.#emit(output);
    const tableId = this.#nextTableId++;
    this.#cutTables.set(tableId, settled);
    this.#emit(output, tableId);
  }

  /** Computes the table again, to its last row. */
  wholeCsv(tableId: number): Promise<Blob> {
    const table = this.#cutTables.get(tableId);
    if (table) return table.write.csvBlob();
    throw new PercikError('ABORTED', 'This result is no longer held. Run the cell again.');
  }

  forget(tableId: number): void {
    this.#cutTables.delete(tableId);
  }
}
