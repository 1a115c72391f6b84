import { rowCount, type Table } from "./workings.js";

/** The cell that holds a formula. */
export interface Place {
  readonly table: Table;
  readonly row: number;
}

/** A block of one table. Both ends count. */
export interface Area {
  readonly table: Table;
  readonly columns: readonly [first: number, last: number];
  readonly rows: readonly [first: number, last: number];
  /** It lies in the formula's own row, so it moves when the formula is copied down. */
  readonly relative: boolean;
}

const REFERENCE = /^(?:(\w+)\.)?(\w+)(?::(\w+))?(?:(@)|#(\d+)(?::(\d+))?)?$/;

/** Finds what the text between a formula's braces refers to. */
export function areaFinder(tables: readonly Table[]): (reference: string, from?: Place) => Area {
  const byId = new Map<string, { table: Table; rows: number; keys: Map<string, number> }>();
  for (const table of tables) {
    const keys = new Map(table.columns.map(({ key }, at) => [key, at]));
    if (byId.has(table.id)) throw new Error(`Two tables have the id "${table.id}"`);
    if (keys.size < table.columns.length) throw new Error(`Two columns of "${table.id}" have one key`);
    byId.set(table.id, { table, rows: rowCount(table), keys });
  }
  return (reference, from) => {
    const [, id, first = "", last = first, sameRow, top, bottom = top] = REFERENCE.exec(reference) ?? [];
    const found = byId.get(id ?? from?.table.id ?? "");
    const [left, right] = [found?.keys.get(first), found?.keys.get(last)];
    if (!found || left === undefined || right === undefined) throw new Error(`{${reference}} is no column`);
    const relative = top === undefined && (id === undefined || sameRow !== undefined);
    const own = from?.row ?? Number.NaN;
    const rows = relative ? ([own, own] as const) : ([Number(top ?? 0), Number(bottom ?? found.rows - 1)] as const);
    if (!(left <= right && rows[0] <= rows[1] && rows[1] < found.rows))
      throw new Error(`{${reference}} lies outside its table`);
    return { table: found.table, columns: [left, right], rows, relative };
  };
}
