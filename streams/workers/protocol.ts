import type { SharedSearch } from '../../lib/dd/pair-search.js';
import type { RowTableData } from '../../lib/numbers/row-table.js';
import type { JudgeSettings } from '../../lib/redundancy/judge.js';
import type { System } from '../../lib/system.js';

/**
 * What a worker is started for. One that checks rows first posts `ready`, then answers each `ExternalRows`
 * message with its `VerdictBlock`, in order.
 */
export type Assignment =
  | { readonly task: 'search'; readonly shared: SharedSearch }
  | {
      readonly task: 'check';
      readonly base: Omit<System, 'rows'> & { readonly rows: RowTableData };
      readonly settings: JudgeSettings;
    };
