import type { SharedSearch } from '../../lib/dd/pair-search.js';
import type { RowTableData } from '../../lib/numbers/row-table.js';
import type { FrameData } from '../../lib/real/frame.js';
import { judgingWithin } from '../../lib/real/listing.js';
import { ExternalChecker } from '../../lib/redundancy/external.js';
import type { ProofWishes } from '../../lib/redundancy/judge.js';
import type { SearchTree, TreeShare } from '../../lib/search/tree.js';
import type { System } from '../../lib/system.js';

/**
 * What a worker is started for. One that checks rows or walks a tree first posts `ready`, and then answers
 * each `ExternalRows` with its `VerdictBlock`, or each `Task` with its `TaskResult`, in order.
 */
export type Assignment =
  | { readonly task: 'search'; readonly shared: SharedSearch }
  | { readonly task: 'walk'; readonly tree: SearchTree; readonly share: TreeShare }
  | {
      readonly task: 'check';
      readonly base: Omit<System, 'rows'> & { readonly rows: RowTableData };
      readonly settings: CheckSettings;
    };

export interface CheckSettings extends ProofWishes {
  /** For a check within a tolerance. */
  readonly frame?: FrameData;
}

export function checkerFor(base: System, { frame, ...wishes }: CheckSettings): ExternalChecker {
  return new ExternalChecker(base, { ...judgingWithin(frame, base.representation), ...wishes });
}
